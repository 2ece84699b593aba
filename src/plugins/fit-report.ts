import { max } from 'd3-array';
import { z } from 'zod';
import type { DataOutline, DataSet, Occasion, TableName } from '../data/data-set.js';
import type { Assessment, Forecast } from '../estimators/assessment.js';
import { settingError } from '../settings/input-error.js';
import { month, nonNegative, positive, year } from '../settings/schemas.js';
import { tableNames } from './declaration.js';
import { productionForecast } from './production-forecast.js';

/** What an estimator declares, whether it is a module or a command. */
export const estimatorFields = {
  needs: tableNames.min(1).default(['catch', 'index']).describe('The tables that it is given.'),
  forecast: z
    .enum(['production', 'own'])
    .optional()
    .describe('How a fit reaches the year of the advice. Without it, the estimator informs no rule.'),
};

type Declaration = z.infer<z.ZodObject<typeof estimatorFields>>;

function orAbsent<Value>(schema: z.ZodType<Value>): z.ZodType<Value | undefined> {
  return schema.nullish().transform((value) => value ?? undefined);
}

const estimate = { estimate: z.number(), se: orAbsent(nonNegative) };
const series = z
  .array(z.object({ year, ...estimate }))
  .refine((rows) => new Set(rows.map((row) => row.year)).size === rows.length, 'a year is given twice')
  .transform((rows) => rows.toSorted((a, b) => a.year - b.year));

/** Other keys are ignored, since `fit --json` prints more than a fit need report. */
export const reportSchema = z
  .looseObject({
    status: z.enum([
      'converged',
      'catch-penalty',
      'on-bound',
      'large-gradient',
      'hessian-not-positive-definite',
      'error',
    ]),
    message: orAbsent(z.string()),
    objective: z.number().nullable().default(null),
    maxGradient: z.number().nullable().default(null),
    quantities: z.record(z.string().min(1), z.object(estimate)).default({}),
    series: z.record(z.string().min(1), series).default({}),
    firstAge: z.int().min(0).optional(),
    firstMonth: month.optional(),
    notices: z.array(z.string()).optional(),
  })
  .refine(
    (report) =>
      report.status !== 'converged' ||
      Object.keys(report.quantities).length + Object.values(report.series).flat().length > 0,
    'a converged fit needs an estimate under quantities or series',
  );

export type Report = z.infer<typeof reportSchema>;

export const outlookFields = {
  biomass: nonNegative,
  unfishedBiomass: positive,
  msyBiomass: positive,
  fmsy: positive,
};

/** The same tables in a study as in a fit to files. */
export function tablesOf(data: DataSet, needs: readonly TableName[]): DataSet {
  return Object.fromEntries(needs.map((table) => [table, data[table] ?? []]));
}

/** The year after the last catch or, without that table, after the last of any data. */
export function yearAfter(data: DataSet): number {
  const records = data.catch ?? Object.values<readonly Occasion[]>({ ...data }).flat();
  const last = max(records, (record: Occasion) => record.year);
  if (last === undefined) throw new Error('there are no data to forecast from');
  return last + 1;
}

/** Throws a SettingError where masses in another unit would be taken for tonnes. */
export function checkUnits({ needs, forecast }: Declaration, { catchUnit }: DataOutline): void {
  if (forecast === 'production' && !needs.includes('catch'))
    throw settingError(['needs'], 'a production forecast needs the catch table');
  if (needs.includes('catch') && (catchUnit === 'kg' || (catchUnit !== 't' && forecast === 'production')))
    throw settingError(
      [],
      `in a study this estimator needs the catch in t, but it is observed in ${catchUnit}`,
    );
}

/** `ownForecast` starts in the year after the data. */
export function assessmentOf(
  report: Report,
  data: DataSet,
  kind: Declaration['forecast'],
  ownForecast: Forecast,
): Assessment {
  const { status, message, objective, maxGradient, quantities, firstAge, firstMonth, notices } = report;
  const fit = { status, message, objective, maxGradient, quantities, series: report.series };
  const assessment = { ...fit, firstAge, firstMonth, notices };
  if (kind === undefined || status !== 'converged') return assessment;
  const from = yearAfter(data);
  const forecast =
    kind === 'own'
      ? Object.assign(ownForecast, { from })
      : Object.assign(productionForecast(fit, data, from), { from, state: 'b_bmsy' });
  return { ...assessment, forecast };
}
