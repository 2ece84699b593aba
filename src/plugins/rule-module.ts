import { z } from 'zod';
import type { DataSet } from '../data/data-set.js';
import type { Rule, Situation } from '../management/rule.js';
import { once } from '../numerics/once.js';
import { nonNegative } from '../settings/schemas.js';
import type { RuleSituation } from './contracts.js';
import { commonExports, declared, settingsSchema, tableNames, userFunction } from './declaration.js';
import { userCall } from './user-call.js';

const exportsSchema = z.strictObject({
  advise: userFunction,
  needs: tableNames.default([]),
  usesEstimator: z.boolean().default(false),
  sets: z.enum(['catch', 'effort']).default('catch'),
  ...commonExports(),
});

export function ruleFromModule(path: string, exported: unknown): Rule {
  const written = typeof exported === 'function' ? { advise: exported } : exported;
  const own = declared(exportsSchema, written, path, 'a rule, { advise(situation, settings) }');
  return {
    type: path,
    description: 'A rule from a module.',
    settings: settingsSchema(path, own),
    assessment: own.usesEstimator ? 'forecast' : undefined,
    needs: own.needs,
    setsEffort: own.sets === 'effort',
    advise(situation, settings) {
      const amount = userCall(`${path}: advise`, nonNegative, () =>
        own.advise(copyOf(situation), structuredClone(settings)),
      );
      return own.sets === 'effort' ? { effort: amount } : { catch: amount };
    },
  };
}

function copyOf(situation: Situation): RuleSituation {
  const { year, lastAdvice, lastHistoricalCatch, outlook } = situation;
  const data = once(() => structuredClone(situation.data));
  return {
    year,
    lastAdvice,
    lastHistoricalCatch,
    get data(): DataSet {
      return data();
    },
    outlook: outlook && {
      biomass: outlook.biomass,
      unfishedBiomass: outlook.unfishedBiomass,
      msyBiomass: outlook.msyBiomass,
      fmsy: outlook.fmsy,
      catchAt: (f) => outlook.catchAt(f),
    },
  };
}
