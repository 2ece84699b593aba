// The JSON Schema of a scenario file, for editors, from the zod schemas that check it.
import { z } from 'zod';
import { CONDITIONED } from '../dist/conditioning/index.js';
import { ESTIMATORS } from '../dist/estimators/registry.js';
import { RULES } from '../dist/management/rules/registry.js';
import { managementSchema, standInSchema } from '../dist/management/settings.js';
import { observationSchema } from '../dist/observation/settings.js';
import { OPERATING_MODELS } from '../dist/operating-models/registry.js';
import { commandSchema } from '../dist/plugins/command-estimator.js';
import { PRESETS } from '../dist/scenarios/presets/registry.js';
import { OPTIONAL_KEYS, scenarioSchema } from '../dist/scenarios/schema.js';
import { DISTRIBUTIONS } from '../dist/settings/distributions.js';

export function jsonOf(schema) {
  const json = z.toJSONSchema(schema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
  // The only references are those of free-form settings to themselves, which an empty schema says as well.
  const without = (key, value) => (['$schema', 'definitions', '$ref'].includes(key) ? undefined : value);
  return JSON.parse(JSON.stringify(json, without));
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
const annotationsOf = ({ description, default: usual }) => ({ description, default: usual });

const orEmpty = (setting) => ({
  ...annotationsOf(setting),
  anyOf: [{ ...setting, description: undefined, default: undefined }, { type: 'null' }],
});

/**
 * A section as it may be written: any number may be a distribution, a map with a `type` may be that name alone,
 * and since a preset or `vary` may supply or remove a key, none is required and any may be null.
 */
function asWritten(node) {
  if (typeof node !== 'object') return node;
  if (node.type === 'number' || node.type === 'integer') {
    return {
      ...annotationsOf(node),
      anyOf: [
        { ...node, description: undefined, default: undefined },
        { $ref: '#/definitions/distribution' },
      ],
    };
  }
  const { oneOf, anyOf = oneOf, properties, additionalProperties, items, ...rest } = node;
  const removable = (child) => (typeof child === 'object' ? orEmpty(asWritten(child)) : child);
  const names = anyOf?.flatMap((option) => option.properties?.type?.const ?? []) ?? [];
  const shorthands = names.includes('one-way') ? [{ enum: names }, { type: 'array' }] : [];
  return {
    ...rest,
    required: undefined,
    anyOf: anyOf && [...anyOf.map(asWritten), ...shorthands],
    properties: properties && mapValues(properties, removable),
    additionalProperties: removable(additionalProperties),
    items: Array.isArray(items) ? items.map(asWritten) : asWritten(items),
  };
}

function partOf({ type, description, settings }, more = {}) {
  const json = asWritten(jsonOf(settings));
  return {
    ...json,
    title: type,
    description,
    properties: { type: { const: type }, ...more, ...json.properties },
  };
}

const LONGEST_INLINE = 4000;

/** Moves long settings to `definitions`, since a validator that compiles them as one function overflows its stack. */
function withLongPartsApart(schema) {
  const names = new Map();
  const apart = (setting) => {
    const text = JSON.stringify(setting);
    if (text.length <= LONGEST_INLINE) return setting;
    if (!names.has(text)) names.set(text, `part${names.size + 1}`);
    return { $ref: `#/definitions/${names.get(text)}` };
  };
  const { definitions, ...rest } = JSON.parse(JSON.stringify(schema), (key, value) =>
    key === 'properties' ? mapValues(value, apart) : value,
  );
  const parts = Object.fromEntries([...names].map(([text, name]) => [name, JSON.parse(text)]));
  return { ...rest, definitions: { ...definitions, ...parts } };
}

const ownModule = {
  title: 'module',
  type: 'object',
  required: ['module'],
  properties: { module: { type: 'string', description: 'A JavaScript or TypeScript file.' } },
};

export function scenarioJsonSchema() {
  const scenario = jsonOf(scenarioSchema);
  const presetsOf = (type) =>
    PRESETS.filter(({ settings }) => settings.type === type).map(({ name }) => name);
  const models = [...OPERATING_MODELS, CONDITIONED].map((model) =>
    partOf(model, presetsOf(model.type).length > 0 ? { preset: { enum: presetsOf(model.type) } } : {}),
  );
  const retrospective = { type: 'integer', description: "Peels for Mohn's rho in each replicate." };
  const estimators = [...ESTIMATORS, { type: 'command', settings: commandSchema }].map((estimator) =>
    partOf(estimator, { retrospective }),
  );
  const rule = {
    anyOf: [{ enum: RULES.map(({ type }) => type) }, ...RULES.map((each) => partOf(each)), ownModule],
  };
  const management = jsonOf(managementSchema);
  management.properties.procedures.additionalProperties.properties.rule = { $ref: '#/definitions/rule' };
  const distributions = mapValues(DISTRIBUTIONS, jsonOf);
  return withLongPartsApart({
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A seatrial scenario',
    ...scenario,
    required: undefined,
    properties: mapValues(
      {
        ...scenario.properties,
        operatingModel: { anyOf: [...models, ownModule] },
        observation: asWritten(jsonOf(observationSchema)),
        estimators: {
          type: 'object',
          additionalProperties: {
            anyOf: [...estimators, asWritten(jsonOf(standInSchema)), ownModule, { type: 'null' }],
          },
        },
        management: asWritten(management),
      },
      (setting, key) => (OPTIONAL_KEYS.includes(key) ? orEmpty(setting) : setting),
    ),
    definitions: {
      rule,
      distribution: {
        description: 'Drawn for each replicate.',
        type: 'object',
        properties: distributions,
        additionalProperties: false,
        minProperties: 1,
        maxProperties: 1,
      },
    },
  });
}
