import { guarded } from '../../transport/scheme.js';
import type { TagGroup } from '../operating-model.js';
import type { Layout } from './layout.js';
import { clear } from './population.js';
import { FasstYear } from './true-year.js';

/** Tagged fish grow, move and die as the rest do, without recruits. */
export function tagGroup(layout: Layout, released: readonly Float64Array[]): TagGroup {
  const { stepper, zones } = layout;
  const numbers = released.map((atLength) => atLength.slice());
  const [mortality, mean] = [stepper.newField(), stepper.newField()];
  const deaths = stepper.deaths(mortality);
  const noRecruits = new Float64Array(zones.length);
  return {
    fork: () => tagGroup(layout, numbers),
    passMonth(truth, calendarMonth, loss) {
      if (!(truth instanceof FasstYear))
        throw new TypeError('tags move only with the stock that carries them');
      const { rates, passage } = truth;
      const month = calendarMonth - 1;
      passage.totalMortality[month].forEach((stockMortality, zone) => {
        for (let cell = 0; cell < stockMortality.length; cell++)
          mortality[zone][cell] = stockMortality[cell] + loss / 12;
      });
      clear(mean);
      guarded(stepper.scheme, () => {
        stepper.step(numbers, rates.transport[month][0], stepper.deaths(mortality, deaths), noRecruits, mean);
      });
      return rates.fleets.map(({ selectivity }, fleet) =>
        mean.map((present, zone) => {
          const intensity = passage.intensity[fleet][month * zones.length + zone];
          const caught = new Float64Array(present.length);
          for (let cell = 0; cell < caught.length; cell++)
            caught[cell] = intensity * selectivity[cell] * Math.max(0, present[cell]);
          return caught;
        }),
      );
    },
  };
}
