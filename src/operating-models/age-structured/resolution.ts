import { curveOf } from '../../biology/curve.js';
import type { Resolution } from '../operating-model.js';
import type { Grid } from './grid.js';
import type { AgeStructuredSettings } from './settings.js';

/** The steps are the model's own. Its only numerical error is that of reading curves at the middles of length classes. */
export function resolutionOf(
  { maturity, fleets }: AgeStructuredSettings,
  { ages, lengthClasses: edges }: Grid,
): Resolution | undefined {
  const selectivities = Object.values(fleets).flatMap(({ selectivity, eras }) => [
    selectivity,
    ...eras.map((era) => era.selectivity),
  ]);
  if (!edges || [maturity, ...selectivities].every((curve) => curveOf(curve, ages).by === 'age'))
    return undefined;
  const width = Number((edges[1] - edges[0]).toPrecision(10));
  return {
    scheme: 'midpoint',
    width,
    finer: (cells) =>
      cells > 1
        ? { lengthClasses: { to: edges[edges.length - 1] + width - width / cells, width: width / cells } }
        : {},
  };
}
