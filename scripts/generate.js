// Writes the files that follow from the settings' schemas. With --check, fails if any is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { scenarioJsonSchema } from './json-schema.js';
import { settingsReference } from './settings-reference.js';

const files = {
  'schema/scenario.schema.json': `${JSON.stringify(scenarioJsonSchema())}\n`,
  'docs/settings.md': settingsReference(),
};

for (const [name, content] of Object.entries(files)) {
  const file = new URL(`../${name}`, import.meta.url);
  if (!process.argv.includes('--check')) writeFileSync(file, content);
  else if (readFileSync(file, 'utf8') !== content) {
    console.error(`${name} is out of date: npm run generate`);
    process.exitCode = 1;
  }
}
