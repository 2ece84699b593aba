import { shapeWithPeakAt } from '../biology/production.js';
import type { KnownBiology } from '../data/known-biology.js';
import { pastHistory } from '../operating-models/past-history.js';
import type { Truth } from '../operating-models/truth.js';
import type { Design, NamedEstimator } from '../scenarios/design.js';

/** Getters, since most estimators want only a part, and FASST's biology by age takes work. */
export function knownBiology({ known, stock }: Design, truthOf: () => Truth): KnownBiology {
  return {
    get production() {
      const { production, reference } = stock.estimated ? pastHistory(stock.estimated, 1).truth() : truthOf();
      const { unfished, msy } = reference;
      return (
        production ?? {
          cmax: msy.yield / unfished.biomass,
          shape: shapeWithPeakAt(msy.biomass / unfished.biomass),
        }
      );
    },
    get stock() {
      return known().stock;
    },
    get catchCv() {
      return known().catchCv;
    },
    get indices() {
      return known().indices;
    },
    get fasst() {
      return known().fasst;
    },
  };
}

/** The estimator's settings, with whatever it leaves to the operating model filled in. */
export function assumedSettings({ estimator, settings }: NamedEstimator, known: KnownBiology): object {
  return estimator.assume?.(settings, known) ?? settings;
}
