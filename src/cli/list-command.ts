import type { Command } from 'commander';
import { builtInStudies } from '../scenarios/built-in-studies.js';
import { readSettingsFile } from '../scenarios/settings-file.js';
import { print } from './output.js';

export function addListCommand(program: Command): void {
  program
    .command('list')
    .description('show what is built in')
    .action(async () => {
      const { CONDITIONED } = await import('../conditioning/index.js');
      const { ESTIMATORS } = await import('../estimators/registry.js');
      const { OPERATING_MODELS } = await import('../operating-models/registry.js');
      const { PRESETS } = await import('../scenarios/presets/registry.js');
      const sections = {
        Studies: [...builtInStudies()].map(([name, file]) => [
          name,
          String(readSettingsFile(file).tree.description),
        ]),
        Presets: PRESETS.map(({ name, description }) => [name, description]),
        'Operating models': [...OPERATING_MODELS, CONDITIONED].map(({ type, description }) => [
          type,
          description,
        ]),
        Estimators: ESTIMATORS.map(({ type, description }) => [type, description]),
      };
      const blocks = Object.entries(sections).map(([title, entries]) =>
        [title, ...entries.map(([name, description]) => `  ${name.padEnd(18)}${description}`)].join('\n'),
      );
      print(blocks.join('\n\n'));
    });
}
