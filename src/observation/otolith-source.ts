import { drawMultinomial } from '../numerics/random-counts.js';
import type { Uniform } from '../numerics/random-streams.js';
import { addScaled } from '../numerics/vectors.js';
import { settingError, under } from '../settings/input-error.js';
import { misreadingOf } from './ageing-error.js';
import { fleetNumber } from './gear.js';
import { placesOf } from './places.js';
import { checkSchedule, isObserved, monthsOf } from './schedule.js';
import type { OtolithSettings } from './settings.js';
import type { Plan, Source } from './source.js';

/** Fish from a fleet's catch: first their lengths, then their ages given length, then the ages read. */
export function otolithSource(
  name: string,
  { stock: { structure }, settings, inYear, lengthClasses }: Plan,
): Source {
  const { exactAges } = structure;
  if (!exactAges || !lengthClasses)
    throw settingError([], 'the operating model has no exact ages; use type: fasst');
  const { edges, width } = lengthClasses;
  const written = settings.otoliths[name];
  const fleet = fleetNumber(name, structure);
  checkSchedule(written, structure);
  const months = under(['months'], () => monthsOf(written.months, structure));
  const places = placesOf(written, fleet, structure);
  const misreading = misreadingOf(exactAges);
  return (streams) => (truth, records) => {
    const { year } = truth;
    const sampling = inYear(year).otoliths[name];
    if (!isObserved(sampling, structure, year, streams, ['otoliths', name])) return;
    for (const month of months) {
      for (const place of places) {
        const byAge = truth.caught(fleet, { month, zone: place.zone }).atExactAgeAndLength?.();
        if (!byAge) throw new Error('the operating model gave no exact ages');
        const byCell = new Float64Array(byAge[0].length);
        for (const ofAge of byAge) addScaled(byCell, byCell, 1, ofAge);
        lengthClasses.noteTails(byCell, 'otoliths', records.notices);
        const byAgeAndClass = byAge.map((ofAge) => lengthClasses.rebin(ofAge));
        const uniform = streams('otoliths', name, year, month, ...place.key);
        drawLengths(uniform, sampling, lengthClasses.rebin(byCell)).forEach((measured, lengthClass) => {
          if (measured === 0) return;
          const weights = byAgeAndClass.map((ofAge) => ofAge[lengthClass]);
          const read = readAges(uniform, drawMultinomial(uniform, measured, weights), misreading(sampling));
          read.forEach((count, age) => {
            if (count === 0) return;
            const record = {
              year,
              month,
              zone: place.name,
              fleet: name,
              length: edges[lengthClass],
              width,
              age: exactAges[age],
              count,
            };
            records.otoliths.push(age === exactAges.length - 1 ? { ...record, plusGroup: true } : record);
          });
        });
      }
    }
  };
}

/** A stratified sample is spread as evenly as it can be over the classes in which at least one fish was caught. */
function drawLengths(
  uniform: Uniform,
  { sampleSize, sampling }: OtolithSettings,
  caught: Float64Array,
): number[] {
  if (sampling === 'random') return drawMultinomial(uniform, sampleSize, caught);
  const strata = caught.filter((numbers) => numbers >= 1).length;
  // A random start gives every class the same chance of a fish left over.
  let carried = Math.floor(uniform() * strata);
  return Array.from(caught, (numbers) => {
    if (numbers < 1) return 0;
    const due = carried + sampleSize;
    carried = due % strata;
    return (due - carried) / strata;
  });
}

function readAges(
  uniform: Uniform,
  trueCounts: number[],
  misreading: readonly Float64Array[] | undefined,
): number[] {
  if (!misreading) return trueCounts;
  const read = trueCounts.map(() => 0);
  trueCounts.forEach((count, age) => {
    if (count === 0) return;
    drawMultinomial(uniform, count, misreading[age]).forEach((misread, other) => (read[other] += misread));
  });
  return read;
}
