import { z } from 'zod';
import { type EquilibriumCurve, findReferenceState, type ReferenceState } from '../biology/equilibrium.js';
import { UNNAMED_FLEET } from '../data/data-set.js';
import { historyFields, planHistory, yearsOf } from '../operating-models/history.js';
import type { OperatingModel } from '../operating-models/operating-model.js';
import { messageOf, settingError } from '../settings/input-error.js';
import { nonNegative, positive } from '../settings/schemas.js';
import { checkOwnSettings, commonExports, declared, settingFields, userFunction } from './declaration.js';
import { type ModuleStock, ModuleSimulation } from './module-simulation.js';
import { userCall } from './user-call.js';

const exportsSchema = z.strictObject({
  start: userFunction,
  advance: userFunction,
  equilibrium: userFunction,
  maxF: positive,
  ...commonExports('history', 'maxF', 'preset'),
});
const historySchema = z.strictObject(historyFields).prefault({});

const stateSchema = z.unknown().refine((state) => state !== undefined, 'expected the state of the stock');
const yearSchema = z.object({
  catch: nonNegative,
  biomass: nonNegative,
  ssb: nonNegative,
  totalBiomass: nonNegative,
  recruits: nonNegative.optional(),
});
const stepSchema = yearSchema.extend({ next: stateSchema, abundance: userFunction });

interface ModelSettings {
  readonly history: z.infer<typeof historySchema>;
  readonly maxF: number;
}

export function modelFromModule(path: string, exported: unknown): OperatingModel<ModelSettings> {
  const expected = 'an operating model, { start, advance, equilibrium, maxF }';
  const own = declared(exportsSchema, exported, path, expected);
  return {
    type: path,
    description: 'An operating model from a module.',
    settings: z.strictObject({
      ...settingFields(own.settings),
      history: historySchema,
      maxF: positive.max(own.maxF).default(own.maxF),
    }),
    create({ history, maxF, ...settings }, demands) {
      checkOwnSettings(path, own.check, settings);
      if (history.fishing.type === 'catch' && history.fishing.unit === 'numbers')
        throw settingError(['history', 'fishing', 'unit'], 'this model counts no fish');
      const curve: EquilibriumCurve = {
        maxEffort: maxF,
        at(f) {
          const { catch: caught, ...sizes } = userCall(`${path}: equilibrium at F = ${f}`, yearSchema, () =>
            own.equilibrium(f, structuredClone(settings)),
          );
          return { ...sizes, effort: f, f, yield: caught, viability: sizes.ssb > 0 ? 1 : -1 };
        },
      };
      const reference = referenceOf(curve);
      const years = yearsOf(history);
      const fleets = [UNNAMED_FLEET];
      const stock: ModuleStock = {
        history,
        curve,
        reference,
        plan: planHistory({
          history,
          fleets: [{ name: UNNAMED_FLEET }],
          sharesIn: () => [1],
          msyEffort: () => reference.msy.effort,
        }),
        start: (chance) =>
          userCall(`${path}: start`, stateSchema, () => own.start(structuredClone(settings), chance)),
        advance(state, fishing, chance) {
          const step = userCall(`${path}: advance in ${fishing.year}`, stepSchema, () =>
            own.advance(structuredClone(state), fishing, structuredClone(settings), chance),
          );
          const name = `${path}: abundance in ${fishing.year}`;
          return {
            ...step,
            abundance: (timing) => userCall(name, nonNegative, () => step.abundance(timing)),
          };
        },
      };
      const lastYear = years[1] + (demands?.futureYears ?? 0);
      return {
        structure: { years, lastYear, fleets, monthly: false, countsFish: false },
        checkSurvey() {
          throw settingError([], 'this model has no ages or lengths to select');
        },
        start: (streams) => new ModuleSimulation(stock, streams),
      };
    },
  };
}

function referenceOf(curve: EquilibriumCurve): ReferenceState {
  try {
    const reference = findReferenceState(curve);
    if (reference.msy.ssb > 0 && reference.msy.biomass > 0 && reference.unfished.biomass > 0)
      return reference;
    throw new Error('equilibrium gives a catch without any biomass or SSB');
  } catch (error) {
    throw settingError([], messageOf(error));
  }
}
