import { greatest } from 'd3-array';
import type { StudySummary } from '../harness/study-summary.js';
import { medianDesign } from '../scenarios/draws.js';
import type { Study } from '../scenarios/load-study.js';
import type { Measure, PrecisionSettings } from '../scenarios/measure.js';
import { locatingProblems } from '../scenarios/overrides.js';
import { checkMeasure, describeMeasure } from '../search/measure-samples.js';
import { settingError, under } from '../settings/input-error.js';

export interface PrecisionOutcome {
  /** False if the run stopped at its cap without meeting every target. */
  readonly met: boolean;
  readonly targets: readonly {
    readonly description: string;
    readonly target: number;
    /** The largest error in any cell, and that cell. Null if one could not be computed. */
    readonly mcse: number | null;
    readonly scenario: number;
    readonly met: boolean;
  }[];
}

/** Refuses a target that no row of the results would hold. */
export function checkPrecision(study: Study, { targets }: PrecisionSettings): void {
  for (const { settings } of study.cells) {
    const design = medianDesign(settings);
    targets.forEach((target, position) => {
      locatingProblems(study.locate, () => {
        under(['precision', 'targets', position], () => {
          checkMeasure(target, design);
          checkWritten(target, study, design.management?.scoring.windows.map(String) ?? []);
        });
      });
    });
  }
}

function checkWritten(
  { quantity, year, window }: Measure,
  { keep }: Study,
  windows: readonly string[],
): void {
  if (window && !windows.includes(String(window)))
    throw settingError(['window'], `expected one of the scenario's windows: [${windows.join('], [')}]`);
  if (quantity !== undefined && keep?.quantities?.includes(quantity) === false)
    throw settingError(['quantity'], 'is not among those that `keep` names');
  if (year !== undefined && Array.isArray(keep?.years) && !keep.years.includes(year))
    throw settingError(['year'], 'is not among those that `keep` names');
}

export function precisionOf(
  study: Study,
  { targets }: PrecisionSettings,
  summary: StudySummary,
): PrecisionOutcome {
  const outcomes = targets.map((target) => {
    const cells = study.cells.map(({ number }) => ({
      scenario: number,
      mcse: summary.measure(number, target)?.mcse ?? null,
    }));
    const worst = greatest(cells, ({ mcse }) => mcse ?? Infinity) ?? cells[0];
    const met = (worst.mcse ?? Infinity) <= target.mcse;
    const description = describeMeasure(target, [medianDesign(study.cells[worst.scenario - 1].settings)]);
    return { description, target: target.mcse, ...worst, met };
  });
  return { met: outcomes.every(({ met }) => met), targets: outcomes };
}
