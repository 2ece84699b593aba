import type { OperatingModel, Stock } from '../operating-model.js';
import { biologyOf, overTheYear } from './biology.js';
import { type GivenHistory, stockParameters } from './parameters.js';
import { selectSome } from './schedules.js';
import { resolutionOf } from './resolution.js';
import { ageStructuredSchema, type AgeStructuredSettings } from './settings.js';
import { AgeStructuredSimulation } from './simulation.js';

export const ageStructured: OperatingModel<AgeStructuredSettings> = {
  type: 'age-structured',
  description: 'Numbers at age under several fleets, in yearly or monthly steps, with length at age.',
  settings: ageStructuredSchema,
  create: (settings, demands) => ageStructuredStock(settings, demands?.futureYears ?? 0),
};

export function ageStructuredStock(
  settings: AgeStructuredSettings,
  futureYears: number,
  given?: GivenHistory,
): Stock {
  const stock = stockParameters(settings, futureYears, given);
  const { years, fleets, grid } = stock;
  return {
    structure: {
      years,
      lastYear: years[1] + futureYears,
      fleets,
      monthly: grid.steps === 12,
      countsFish: true,
      ages: grid.ages,
      lengthClasses: grid.lengthClasses,
    },
    checkSurvey(selectivity) {
      selectSome(stock.inYear(years[0]).select, selectivity);
    },
    rangeOf(curve) {
      const { byCell } = stock.written.select(curve);
      return [Math.min(...byCell), Math.max(...byCell)];
    },
    describe: () => ({
      biology: biologyOf(settings, stock.written),
      selectivityAtAge(survey, timing) {
        const { byCell } = stock.written.select(survey);
        if (timing === 'mean') return overTheYear(stock.written, (cell) => byCell[cell]);
        const step = Math.min(grid.steps - 1, Math.floor(timing * grid.steps));
        return grid.ages.map((_, age) => byCell[step * grid.ages.length + age]);
      },
    }),
    resolution: resolutionOf(settings, grid),
    start: (streams) => AgeStructuredSimulation.start(stock, streams),
  };
}
