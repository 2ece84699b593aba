import { z } from 'zod';
import { orderedPair, positive, year } from '../../settings/schemas.js';

const curveSetting = z.union([positive, z.enum(['estimate', 'implied'])]);
type Curve = Record<'shape' | 'cmax', z.infer<typeof curveSetting>>;

const DEFAULT_CURVE: Curve = { shape: 2, cmax: 'estimate' };

export const PRESETS = {
  // Kolody's Table A2.
  high: { shape: 0.55, cmax: 0.15 },
  low: { shape: 1.3, cmax: 0.05 },
  // MSY/B0 and BMSY/B0 of the age-structured stocks in Table A1, on exploitable biomass.
  'implied-high': { shape: 1.5221496, cmax: 0.078947883 },
  'implied-low': { shape: 1.6211768, cmax: 0.019348372 },
  implied: { shape: 'implied', cmax: 'implied' },
} as const satisfies Record<string, Curve>;

const written = z.strictObject({
  preset: z
    .enum(['high', 'low', 'implied-high', 'implied-low', 'implied'])
    .optional()
    .describe(
      "Supplies shape and cmax unless they are given. high and low are Kolody's swordfish curves, implied-high and " +
        "implied-low match the swordfish presets, and implied matches a study's operating model.",
    ),
  // These two take their defaults after the preset has had its turn.
  shape: curveSetting
    .optional()
    .meta({ default: DEFAULT_CURVE.shape })
    .describe(
      'The exponent n of the production curve (2 is Schaefer, 1 is Fox): a number, estimate or implied.',
    ),
  cmax: curveSetting
    .optional()
    .meta({ default: DEFAULT_CURVE.cmax })
    .describe("MSY over K, per year (a quarter of Schaefer's r): a number, estimate or implied."),
  initialDepletion: z
    .union([positive.max(5), z.literal('estimate')])
    .default(1)
    .describe('Biomass over K at the start of the first catch year: a number or estimate.'),
  indexTiming: z
    .enum(['mid-catch', 'year-start', 'year-mean'])
    .default('mid-catch')
    .describe(
      'mid-catch takes the catch before production, and the index sees the mean of biomass before and after it. ' +
        "year-start and year-mean use B' = B + P(B) - C, and the index sees B or (B + B')/2.",
    ),
  indices: z
    .array(z.string())
    .min(1)
    .optional()
    .describe('The names of the indices to fit. All, if left out.'),
  indexYears: orderedPair(year)
    .optional()
    .describe('The first and last year of index values to fit. All, if left out.'),
  indexSd: z
    .union([positive, z.enum(['estimate', 'data'])])
    .default('estimate')
    .describe(
      'The sd of the log of a yearly index value: estimate (a sigma for each index), a number, or data ' +
        '(from the cv column, as sd^2 = ln(1 + cv^2)).',
    ),
});

export type PellaTomlinsonSettings = z.infer<typeof written>;
export type IndexTiming = PellaTomlinsonSettings['indexTiming'];

/** Shape and cmax as given, or else the preset's, or else the defaults. */
export function curveOf({ preset, shape, cmax }: PellaTomlinsonSettings): Curve {
  const fallback = preset === undefined ? DEFAULT_CURVE : PRESETS[preset];
  return { shape: shape ?? fallback.shape, cmax: cmax ?? fallback.cmax };
}

export const pellaTomlinsonSettings = written.overwrite((settings) => ({
  ...settings,
  ...curveOf(settings),
}));
