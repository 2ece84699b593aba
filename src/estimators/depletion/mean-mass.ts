import { settingError } from '../../settings/input-error.js';
import { monthName, stepOf } from './calendar.js';

/** The mass of a fish in kg, in a calendar month. */
export type MassIn = (month: number) => number;

/** Refuses a month only when something in it has to be converted. */
export function meanMassIn(meanMass: readonly number[] | undefined, firstMonth: number): MassIn {
  return (month) => {
    if (!meanMass) {
      throw settingError(
        ['meanMass'],
        'missing. A catch or index in mass needs the kg of a fish in each month, from firstMonth on',
      );
    }
    const mass = meanMass.at(stepOf(month, firstMonth)) ?? 0;
    if (mass > 0) return mass;
    throw settingError(
      ['meanMass'],
      `starts in ${monthName(firstMonth)} and has no mass for ${monthName(month)}, which has data in mass`,
    );
  };
}
