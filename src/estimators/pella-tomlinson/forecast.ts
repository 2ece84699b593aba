import type { Assessment, Forecast } from '../assessment.js';
import { bendOf } from './curve.js';
import { floored } from './dynamics.js';
import type { Model } from './model.js';

/** Carries the model's last replay over later catches. One that the stock cannot supply leaves it at the floor. */
export function forecastFrom(model: Model, { K, bmsy, umsy }: Assessment['quantities']): Forecast {
  const [rate, excess, timing] = [model.rate.value[0], model.shape.value[0] - 1, model.timing];
  const afterData = floored(model.left[model.left.length - 1]);
  const grown = (carried: number): number => carried - rate * carried * bendOf(carried, excess);
  return (catches) => {
    const carried = catches.reduce((share, mass) => floored(grown(share) - mass / K.estimate), afterData);
    const biomass = K.estimate * (timing === 'mid-catch' ? Math.max(0, grown(carried)) : carried);
    return {
      biomass,
      unfishedBiomass: K.estimate,
      msyBiomass: bmsy.estimate,
      fmsy: umsy.estimate,
      catchAt: (harvestRate) => harvestRate * biomass,
    };
  };
}
