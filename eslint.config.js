import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Imports point one way: a folder may use the layers above its own, and the neighbours named below.
const layers = [
  ['numerics', 'settings'],
  ['biology', 'transport', 'data'],
  ['operating-models', 'observation', 'estimators', 'management'],
  ['plugins', 'conditioning'],
  ['scenarios', 'verification'],
  ['harness', 'statistics'],
  ['comparison', 'search'],
  ['report'],
  ['jobs'],
  ['cli'],
];
const neighbours = {
  settings: ['numerics'],
  observation: ['operating-models'],
  management: ['estimators'],
  harness: ['statistics'],
};
const withoutInputOutput = [
  'numerics',
  'biology',
  'transport',
  ...layers[2],
  'conditioning',
  'verification',
  'statistics',
];

function layerRules(folder, depth) {
  const allowed = [folder, ...layers.slice(0, depth).flat(), ...(neighbours[folder] ?? [])];
  const patterns = layers
    .flat()
    .filter((other) => !allowed.includes(other))
    .map((other) => ({ regex: `^(\\.\\./)+${other}/`, message: `${folder} may not import ${other}.` }));
  if (withoutInputOutput.includes(folder)) {
    patterns.push({ regex: '^node:', message: `${folder} does no input or output.` });
  }
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

// Whatever can remove or overwrite a file is for the one module that knows which files are seatrial's.
const destructive = 'rm|rmdir|unlink|rename|truncate|ftruncate|cp|copyFile|createWriteStream';
const fileSystem = 'ImportDeclaration[source.value=/^(node:)?fs(.promises)?$/]';
const ownedFilesOnly = [
  `${fileSystem} > ImportSpecifier[imported.name=/^(promises|(${destructive})(Sync)?)$/]`,
  `${fileSystem} > :matches(ImportDefaultSpecifier, ImportNamespaceSpecifier)`,
  'ImportExpression[source.value=/^(node:)?fs(.promises)?$/]',
  // A file is made with `wx`, which fails if it exists. A descriptor has been opened in that way already.
  'CallExpression[callee.name=/^(write|append)File(Sync)?$/]:not([arguments.0.name=/^(descriptor|output)$/], [arguments.0.property.name="descriptor"], :has(Property[key.name="flag"][value.value=/^(wx|r.)$/]))',
  'CallExpression[callee.name=/^open(Sync)?$/][arguments.1.value=/^[wa][^x]*$/]',
].map((selector) => ({ selector, message: 'Only harness/output/owned-files.ts removes or replaces files.' }));

export default defineConfig(
  { ignores: ['dist', 'results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    // The second removes a temporary folder of its own making.
    ignores: ['src/harness/output/owned-files.ts', 'src/plugins/supervisor.ts'],
    rules: { 'no-restricted-syntax': ['error', ...ownedFilesOnly] },
  },
  layers.flatMap((folders, depth) => folders.map((folder) => layerRules(folder, depth))),
);
