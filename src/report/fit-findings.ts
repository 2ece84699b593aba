// The diagnostics in words and small tables, for both the terminal and the page.
import type { Assessment } from '../estimators/assessment.js';
import type { Diagnostics } from '../estimators/diagnostics/diagnose.js';
import type { Hindcast } from '../estimators/diagnostics/hindcast.js';
import { JITTER_SD, type Jitter } from '../estimators/diagnostics/jitter.js';
import { beatsFit, type Profile } from '../estimators/diagnostics/profile.js';
import type { Retrospective } from '../estimators/diagnostics/retrospective.js';
import { RUNS_LEVEL, type RunsTest } from '../estimators/diagnostics/runs-test.js';
import type { Outcome, Unavailable } from '../estimators/diagnostics/subject.js';
import { formatNumber, MISSING, plural } from './format-number.js';
import { quantityLabel } from './labels.js';

export interface Finding {
  readonly heading: string;
  readonly note: string;
  readonly warnings: readonly string[];
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

type Body = Omit<Finding, 'heading'>;

/** For each diagnostic, a finding if it was asked for, or one for each profile. */
export function findingsOf(
  fit: Assessment,
  diagnostics: Diagnostics = {},
): Record<keyof Diagnostics, Finding[]> {
  return {
    runsTest: finding('Runs test', diagnostics.runsTest, describeRuns),
    retrospective: finding('Retrospective', diagnostics.retrospective, describeRetrospective),
    hindcast: finding('Hindcast', diagnostics.hindcast, describeHindcast),
    jitter: finding('Jitter', diagnostics.jitter, (result) => describeJitter(result, fit)),
    profiles: (diagnostics.profiles ?? []).flatMap((each) =>
      finding('name' in each ? `Profile of ${each.name}` : 'Profile', each, (result) =>
        describeProfile(result, fit),
      ),
    ),
  };
}

/** A warning if a jitter or a profile reached a lower objective than the fit. */
export function betterOptimum(
  { objective }: Assessment,
  { jitter, profiles = [] }: Diagnostics = {},
): string[] {
  const isBeaten =
    (jitter !== undefined && 'better' in jitter) ||
    profiles.some((each) => 'points' in each && beatsFit(each, objective ?? -Infinity));
  return isBeaten ? ['The diagnostics found a lower objective, so this fit is not the best optimum.'] : [];
}

export function componentNames({ points }: Profile): string[] {
  return [...new Set(points.flatMap(({ components }) => Object.keys(components)))];
}

function finding<Result extends object>(
  heading: string,
  result: Result | Unavailable | undefined,
  describe: (result: Result) => Body,
): Finding[] {
  if (result === undefined) return [];
  if (!('unavailable' in result)) return [{ heading, ...describe(result) }];
  return [{ heading, note: `Not available. ${result.unavailable}`, warnings: [], header: [], rows: [] }];
}

/** A sentence for each way in which some refits failed. */
function failures<Refit extends Outcome>(
  refits: readonly Refit[],
  what: string,
  label: (refit: Refit) => string,
): string[] {
  const failed = refits.filter(({ status }) => status !== 'converged');
  return [...new Set(failed.map(({ status }) => status))].map((status) => {
    const alike = failed.filter((refit) => refit.status === status);
    const [{ message = '' }] = alike;
    const example = alike.every((refit) => refit.message === alike[0].message)
      ? ''
      : `For ${label(alike[0])}: `;
    return `Did not converge ${what} ${alike.map(label).join(', ')}: ${status}. ${example}${message}`.trim();
  });
}

export function fixed(value: number | null, decimals: number): string {
  if (value === null) return MISSING;
  return Math.abs(value) >= 1e6 ? formatNumber(value) : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

function describeRuns(tests: readonly RunsTest[]): Body {
  return {
    note: `An index fails if its residuals change sign too seldom (exact one-sided p < ${RUNS_LEVEL}).`,
    warnings: [],
    header: ['index', 'above', 'below', 'runs', 'p', 'verdict'],
    rows: tests.map(({ index, positive, negative, runs, p, verdict }) => [
      index,
      ...[positive, negative, runs, p].map(formatNumber),
      verdict,
    ]),
  };
}

function describeRetrospective({ peels, rho }: Retrospective): Body {
  return {
    note: "Mohn's rho is the mean of (peel - full)/full in the last year of each peel that converged.",
    warnings: failures(peels, 'on the data up to', ({ lastYear }) => String(lastYear)),
    header: ['series', "Mohn's rho", 'peels used'],
    rows: rho.map((row) => [quantityLabel(row.series), fixed(row.rho, 3), `${row.peels}/${peels.length}`]),
  };
}

function describeHindcast({ fits, mase }: Hindcast): Body {
  return {
    note:
      `Index values are predicted a year ahead, for ${plural(fits.length, 'year')} up to ${fits[fits.length - 1].year}. ` +
      'A MASE below 1 beats "same as last year".',
    warnings: failures(fits, 'without the index values of', ({ year }) => String(year)),
    header: ['index', 'MASE', 'predictions'],
    rows: mase.map((row) => [row.index, fixed(row.mase, 3), String(row.predictions)]),
  };
}

function describeJitter({ seed, runs, better }: Jitter, fit: Assessment): Body {
  const tally = (verdict: string): number => runs.filter((run) => run.verdict === verdict).length;
  const failed = runs.filter(({ status }) => status !== 'converged').length;
  const note =
    `Of ${plural(runs.length, 'scattered start')} (sd ${JITTER_SD}, seed ${seed}), ${tally('same')} reached the same ` +
    `objective, ${tally('worse')} a higher one and ${tally('better')} a lower one; ${failed} did not converge.`;
  if (!better) return { note, warnings: [], header: [], rows: [] };
  const [own, rival] = [fit, better].map(({ quantities, series }) => {
    const lastYears = Object.entries(series).flatMap(([name, rows]) =>
      rows.slice(-1).map(({ year, estimate }) => [`${quantityLabel(name)} in ${year}`, estimate] as const),
    );
    const scalars = Object.entries(quantities).map(
      ([name, { estimate }]) => [quantityLabel(name), estimate] as const,
    );
    return new Map([...scalars, ...lastYears]);
  });
  return {
    note,
    warnings: [
      `A scattered start beat the fit. Its status is ${better.status}. ${better.message ?? ''}`.trim(),
    ],
    header: ['', 'this fit', 'best start'],
    rows: [
      ['objective', fixed(fit.objective, 4), fixed(better.objective, 4)],
      ...[...own].map(([label, estimate]) => [label, formatNumber(estimate), formatNumber(rival.get(label))]),
    ],
  };
}

function describeProfile(profile: Profile, fit: Assessment): Body {
  const { name, kind, fitted, points } = profile;
  const names = componentNames(profile);
  const change = (value: number | null | undefined, base: number | null | undefined): string =>
    typeof value === 'number' ? fixed(value - (base ?? 0), 3) : MISSING;
  return {
    note:
      `The objective and its parts, less their values in the fit${fitted === null ? '' : ` (${name} = ${formatNumber(fitted)})`}.` +
      (kind === 'setting'
        ? ' If a setting weights or selects the data, its objectives are not comparable.'
        : ''),
    warnings: [
      ...(beatsFit(profile, fit.objective ?? -Infinity)
        ? [`Holding ${name} gave a lower objective than the fit.`]
        : []),
      ...failures(points, `at ${name} =`, ({ value }) => formatNumber(value)),
    ],
    header: [name, 'status', 'total', ...names],
    rows: points.map(({ value, status, objective, components }) => [
      formatNumber(value),
      status,
      change(objective, fit.objective),
      ...names.map((part) => change(components[part], fit.components?.[part])),
    ]),
  };
}
