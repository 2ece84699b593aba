import { guarded, type Scheme } from '../transport/scheme.js';
import type { Check } from './check.js';
import { formulaChecks } from './formula-checks.js';
import { compareCohorts, FISHING_RATES, LAST_MONTH } from './selective-fishing.js';
import { type SchemeVerification, verifyScheme } from './verify-scheme.js';

type ByModel = Readonly<Record<'fasst' | 'gaussian', number>>;

export interface Verification {
  readonly passed: boolean;
  readonly schemes: readonly SchemeVerification[];
  /** The checks that no scheme enters. */
  readonly formulas: readonly Check[];
  /** One cohort under FASST and under a fixed Gaussian size at age, for each rate of fishing on large fish. */
  readonly selectiveFishing: readonly {
    readonly fishing: number;
    readonly survival: ByModel;
    readonly meanLength: ByModel;
  }[];
}

export function verificationOf(chosen: readonly Scheme[]): Verification {
  const schemes = chosen.map((scheme) => guarded(scheme, () => verifyScheme(scheme)));
  const formulas = formulaChecks();
  const selectiveFishing = FISHING_RATES.map((fishing) => {
    const { fasst, gaussian } = compareCohorts(fishing, LAST_MONTH);
    return {
      fishing,
      survival: { fasst: fasst.survival, gaussian: gaussian.survival },
      meanLength: { fasst: fasst.meanLength, gaussian: gaussian.meanLength },
    };
  });
  const passed = [...schemes, ...formulas].every((result) => result.passed);
  return { passed, schemes, formulas, selectiveFishing };
}
