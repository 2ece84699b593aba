import { chiSquaredTail } from '../../numerics/chi-squared.js';
import type { Assessment } from '../assessment.js';

/** The zones that are merged, a list for each group of two or more. The full map has none. */
export type Grouping = readonly (readonly string[])[];

export interface GroupingRow extends Pick<Assessment, 'status' | 'message'> {
  readonly grouping: Grouping;
  readonly negativeLogLikelihood: number | null;
  /** Those that are not deviations. */
  readonly parameters: number | null;
  readonly deviations: number | null;
  /** These are null unless the fits that they rest on converged. */
  readonly aic: number | null;
  readonly deltaAic: number | null;
  /** Against the full map: twice the loss of log-likelihood, the parameters saved, and the chi-squared tail. */
  readonly likelihoodRatio: number | null;
  readonly degreesOfFreedom: number | null;
  readonly p: number | null;
}

/** Every way of merging adjacent zones, and the single zone. Undefined if there are more than `most`. */
export function groupingsOf(
  zones: readonly string[],
  borders: readonly (readonly string[])[],
  most: number,
): Grouping[] | undefined {
  const found = new Map<string, Grouping>();
  const keep = (groups: Grouping): void => {
    found.set(JSON.stringify(groups.map((group) => JSON.stringify(group)).sort()), groups);
  };
  keep([]);
  for (const border of borders) {
    for (const groups of [...found.values()]) {
      const touched = groups.filter((group) => group.some((zone) => border.includes(zone)));
      const merged = zones.filter((zone) => border.includes(zone) || touched.flat().includes(zone));
      keep([...groups.filter((group) => !touched.includes(group)), merged]);
    }
    if (found.size > most) return undefined;
  }
  if (zones.length > 1) keep([zones]);
  const mergers = (groups: Grouping): number => groups.flat().length - groups.length;
  return [...found.values()].sort((left, right) => mergers(left) - mergers(right));
}

/** AIC = 2 NLL + 2 parameters. The first fit is that of the full map. */
export function compareGroupings(fits: readonly { grouping: Grouping; fit: Assessment }[]): GroupingRow[] {
  const trusted = ({ status, support }: Assessment): Assessment['support'] =>
    status === 'converged' ? support : undefined;
  const aics = fits.map(({ fit }) => {
    const support = trusted(fit);
    return support ? 2 * support.negativeLogLikelihood + 2 * support.parameters : null;
  });
  const least = Math.min(...aics.filter((aic) => aic !== null));
  const full = trusted(fits[0].fit);
  return fits.map(({ grouping, fit }, row) => {
    const own = row > 0 ? trusted(fit) : undefined;
    const ratio = own && full ? 2 * (own.negativeLogLikelihood - full.negativeLogLikelihood) : null;
    const freedom = own && full ? full.parameters - own.parameters : null;
    const aic = aics[row];
    return {
      grouping,
      status: fit.status,
      message: fit.message,
      negativeLogLikelihood: fit.support?.negativeLogLikelihood ?? null,
      parameters: fit.support?.parameters ?? null,
      deviations: fit.support?.deviations ?? null,
      aic,
      deltaAic: aic === null ? null : aic - least,
      likelihoodRatio: ratio,
      degreesOfFreedom: freedom,
      p: ratio === null || freedom === null || freedom < 1 ? null : chiSquaredTail(ratio, freedom),
    };
  });
}
