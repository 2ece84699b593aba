// docs/settings.md: every setting's values, default and meaning, from the schemas that check it.
import { CONDITIONED } from '../dist/conditioning/index.js';
import { ESTIMATORS } from '../dist/estimators/registry.js';
import { RULES } from '../dist/management/rules/registry.js';
import { managementSchema } from '../dist/management/settings.js';
import { observationSchema } from '../dist/observation/settings.js';
import { OPERATING_MODELS } from '../dist/operating-models/registry.js';
import { commandSchema } from '../dist/plugins/command-estimator.js';
import { scenarioSchema } from '../dist/scenarios/schema.js';
import { jsonOf } from './json-schema.js';

const optionsOf = (node) => (node.anyOf ?? node.oneOf)?.flatMap(optionsOf) ?? [node];
const typesOf = (node) => optionsOf(node).flatMap((option) => option.properties?.type?.const ?? []);

function numberRange({ type, minimum, maximum, exclusiveMinimum, exclusiveMaximum }) {
  const limits = [
    ['≥', minimum],
    ['>', exclusiveMinimum],
    ['≤', maximum],
    ['<', exclusiveMaximum],
  ]
    .filter(([, limit]) => Math.abs(limit) < 1e15)
    .map(([relation, limit]) => `${relation} ${limit}`);
  return `${type === 'integer' ? 'whole' : 'number'} ${limits.join(', ')}`.trim();
}

function valuesOf(node) {
  if (typesOf(node).includes('logistic')) return '[curve](age-structured.md#curves)';
  if (typesOf(node).includes('one-way')) return '[history](age-structured.md#fishing-histories)';
  const words = optionsOf(node).flatMap((option) => {
    if (option.enum ?? 'const' in option)
      return (option.enum ?? [option.const]).map((value) => `\`${value}\``);
    if (option.type === 'number' || option.type === 'integer') return numberRange(option);
    if (option.type === 'array')
      return Array.isArray(option.items) ? `list of ${option.items.length}` : 'list';
    return { object: 'map', string: 'text', boolean: '`true`, `false`' }[option.type] ?? 'any';
  });
  return [...new Set(words)].join(', ');
}

function rowsOf(node, path) {
  const isShared = valuesOf(node).startsWith('[');
  const children = (isShared ? [] : optionsOf(node)).flatMap(
    ({ properties = {}, additionalProperties, items }) => [
      ...Object.entries(properties).flatMap(([key, child]) => rowsOf(child, [...path, key])),
      ...(additionalProperties?.type || additionalProperties?.anyOf
        ? rowsOf(additionalProperties, [...path, 'NAME'])
        : []),
      ...(items?.properties ? rowsOf(items, [...path, 'N']) : []),
    ],
  );
  const usual = JSON.stringify(node.default ?? {}).replaceAll('"', '');
  const isHeading = children.length > 0 && !node.description && valuesOf(node) === 'map';
  if (path.length === 0 || isHeading) return children;
  const cells = [
    `\`${path.join('.')}\``,
    valuesOf(node),
    ['{}', '[]'].includes(usual) ? '' : `\`${usual}\``,
    node.description ?? '',
  ];
  return [`| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`, ...children];
}

function section(heading, schema, description) {
  const rows = [...new Set(rowsOf(jsonOf(schema), []))];
  return [
    heading,
    description,
    ['| Setting | Values | Default | Meaning |', '|---|---|---|---|', ...rows].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

const parts = (heading, all) => [
  heading,
  ...all.map(({ type, description, settings }) => section(`### ${type}`, settings, description)),
];

export function settingsReference() {
  return `${[
    '# Settings',
    'Every key of a [scenario](scenarios.md). `npm run generate` writes this page from the schemas that check them. ' +
      "NAME is a name of your own, and N a position in a list. Each method's page says how its settings work together.",
    section('## Scenario', scenarioSchema),
    ...parts('## Operating models', [...OPERATING_MODELS, CONDITIONED]),
    section('## Observation', observationSchema),
    ...parts('## Estimators', [...ESTIMATORS, { type: 'command', settings: commandSchema }]),
    section('## Management', managementSchema),
    ...parts('## Rules', RULES),
  ].join('\n\n')}\n`;
}
