import { resolve } from 'node:path';
import { z } from 'zod';
import type { DataSet } from '../data/data-set.js';
import { formatCsv } from '../data/format-csv.js';
import { dataSetFiles } from '../data/write-data-set.js';
import type { Outlook } from '../estimators/assessment.js';
import type { Estimator } from '../estimators/estimator.js';
import { nonNegative, positive, year } from '../settings/schemas.js';
import {
  assessmentOf,
  checkUnits,
  estimatorFields,
  outlookFields,
  type Report,
  reportSchema,
  tablesOf,
  yearAfter,
} from './fit-report.js';
import { checkCommand, runCommand } from './run-command.js';
import { expecting } from './user-call.js';

export const COMMAND_TYPE = 'command';
const SECONDS_IN_A_WEEK = 7 * 24 * 3600;

export const commandSchema = z.strictObject({
  command: z.array(z.string().min(1)).min(1).describe('The program and its arguments. No shell reads them.'),
  folder: z.string().default('.').describe('Where it starts, from the folder of the file that says so.'),
  timeout: positive.max(SECONDS_IN_A_WEEK).default(60).describe('Seconds for each run.'),
  settings: z.record(z.string(), z.json()).default({}).describe("The program's own."),
  ...estimatorFields,
});

type CommandSettings = z.infer<typeof commandSchema>;

const outlookSchema = z.object({
  year,
  ...outlookFields,
  catches: z
    .array(z.object({ f: nonNegative, catch: nonNegative }))
    .min(1)
    .refine((rows) => rows.slice(1).every(({ f }, before) => f > rows[before].f), 'f must rise'),
});

/** An outside program as an estimator. Its paths count from `base`. */
export function commandEstimator(base: string): Estimator<CommandSettings> {
  return {
    type: COMMAND_TYPE,
    description: 'An outside program, given a data set folder.',
    settings: commandSchema.transform((settings) => {
      checkCommand(settings.command, resolve(base, settings.folder));
      return settings;
    }),
    needs: ({ needs }) => needs,
    informs: ({ forecast }) => forecast && 'forecast',
    check: checkUnits,
    fit(allData, settings) {
      const data = tablesOf(allData, settings.needs);
      const report = reportFrom(base, settings, data, []);
      return assessmentOf(report, data, settings.forecast, (catches) =>
        outlookOf(
          catches.length === 0 ? report : reportFrom(base, settings, data, catches),
          yearAfter(data) + catches.length,
        ),
      );
    },
  };
}

function reportFrom(
  base: string,
  { command, folder, timeout, settings }: CommandSettings,
  data: DataSet,
  catchesAhead: readonly number[],
): Report {
  const ahead = catchesAhead.map((caught, position) => [yearAfter(data) + position, caught]);
  const files = {
    ...dataSetFiles(data),
    'settings.json': `${JSON.stringify(settings)}\n`,
    'settings.csv': formatCsv(['name', 'value'], leavesOf(settings, [])),
    'ahead.csv': formatCsv(['year', 'catch'], ahead),
  };
  const printed = runCommand({ command, workingFolder: resolve(base, folder), files, seconds: timeout });
  return expecting(reportSchema, printed, 'the command printed a bad report');
}

/** By dotted name, for a program that reads no JSON. A list has a row for each of its values. */
function leavesOf(value: unknown, path: readonly string[]): string[][] {
  if (typeof value !== 'object' || value === null) return [[path.join('.'), String(value)]];
  return Object.entries(value).flatMap(([key, item]) =>
    leavesOf(item, Array.isArray(value) && typeof item !== 'object' ? path : [...path, key]),
  );
}

function outlookOf({ status, outlook: written }: Report, adviceYear: number): Outlook {
  if (status !== 'converged') throw new Error(`the command's run for the forecast ended as ${status}`);
  const { catches, ...outlook } = expecting(outlookSchema, written, 'the command printed a bad outlook');
  if (outlook.year !== adviceYear)
    throw new Error(`the command's outlook is for ${outlook.year}, but the advice starts in ${adviceYear}`);
  return {
    ...outlook,
    catchAt(f) {
      if (f === 0) return 0;
      const next = catches.findIndex((row) => row.f >= f);
      if (next < 0) throw new Error(`the command's outlook gives no catch for an F as high as ${f}`);
      const [low, high] = [next > 0 ? catches[next - 1] : { f: 0, catch: 0 }, catches[next]];
      return low.catch + ((f - low.f) / (high.f - low.f)) * (high.catch - low.catch);
    },
  };
}
