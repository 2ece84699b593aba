import { z } from 'zod';
import type { DataSet, TableName } from '../data/data-set.js';
import { TABLE_NAMES } from '../data/tables.js';
import { NoNewData, ROUTINE } from '../management/new-data.js';
import type { Rule, Situation } from '../management/rule.js';
import { once } from '../numerics/once.js';
import { nonNegative } from '../settings/schemas.js';
import { abridged } from '../settings/short-text.js';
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
    uses: TABLE_NAMES,
    setsEffort: own.sets === 'effort',
    advise(situation, settings) {
      const { evidence, notices } = situation;
      if (!own.usesEstimator && own.needs.length > 0) checkNeeds(own.needs, situation);
      const onRead = (): void => {
        if (own.usesEstimator || own.needs.some((table) => !ROUTINE.includes(table))) return;
        const { stale } = evidence.weigh(situation.data);
        if (stale.length > 0) notices.add(`${askedAgain(stale)} List its tables under \`needs\`.`);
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

function checkNeeds(needs: readonly TableName[], { data, evidence, notices }: Situation): void {
  const { fresh, stale } = evidence.weigh(Object.fromEntries(needs.map((table) => [table, data[table]])));
  if (stale.length === 0) return;
  if (fresh.length === 0)
    throw new NoNewData(`there is nothing new in ${needs.join(' or ')} since the last advice`);
  notices.add(`${askedAgain(stale)} It can throw to fall back.`);
}

function askedAgain(stale: readonly string[]): string {
  return `The rule was asked again with nothing new in ${abridged(stale)}, so it may have acted twice on the same values.`;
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
