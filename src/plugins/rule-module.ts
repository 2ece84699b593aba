import { z } from 'zod';
import type { DataSet, TableName } from '../data/data-set.js';
import { TABLE_NAMES } from '../data/tables.js';
import { hasNew, NoNewData } from '../management/new-data.js';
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

const UNDECLARED_NEEDS =
  'The rule read data with no new index value or sample. List its tables under `needs`, and it will not act on them twice.';

export function ruleFromModule(path: string, exported: unknown): Rule {
  const written = typeof exported === 'function' ? { advise: exported } : exported;
  const own = declared(exportsSchema, written, path, 'a rule, { advise(situation, settings) }');
  return {
    type: path,
    description: 'A rule from a module.',
    settings: settingsSchema(path, own),
    assessment: own.usesEstimator ? 'forecast' : undefined,
    needs: own.needs,
    uses: TABLE_NAMES,
    setsEffort: own.sets === 'effort',
    advise(situation, settings) {
      if (!own.usesEstimator && isStale(own.needs, situation))
        throw new NoNewData(`there is nothing new in ${own.needs.join(' or ')} since the last advice`);
      const onRead = (): void => {
        if (!own.usesEstimator && isStale(TABLE_NAMES, situation)) situation.notices.add(UNDECLARED_NEEDS);
      };
      const amount = userCall(
        `${path}: advise`,
        nonNegative,
        () => own.advise(copyOf(situation, onRead), structuredClone(settings)),
        settings,
      );
      return own.sets === 'effort' ? { effort: amount } : { catch: amount };
    },
  };
}

/** Catch and effort come every year, whatever else has stopped. */
function isStale(tables: readonly TableName[], situation: Situation): boolean {
  const evidence = tables.filter(
    (table) => table !== 'catch' && table !== 'effort' && table in situation.data,
  );
  return evidence.length > 0 && !evidence.some((table) => hasNew(situation, (data) => data[table] ?? []));
}

function copyOf(situation: Situation, onRead: () => void): RuleSituation {
  const { year, lastAdvice, lastHistoricalCatch, outlook } = situation;
  const data = once(() => {
    onRead();
    return structuredClone(situation.data);
  });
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
