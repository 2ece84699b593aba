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
  layers.flatMap((folders, depth) => folders.map((folder) => layerRules(folder, depth))),
);
