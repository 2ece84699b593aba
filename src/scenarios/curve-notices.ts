import { curveSchema, type CurveSettings } from '../biology/curve.js';
import type { Stock } from '../operating-models/operating-model.js';
import { isList, isTree, type Tree } from '../settings/tree.js';

/** A curve that stays below this share of its own top is used only in its tail. */
const TAIL = 0.25;
const TOP = 0.99;

type Shape = Exclude<CurveSettings, number[]>;

/** Names each maturity or selectivity that lies beyond all of the stock's fish, as after a slip of unit or key. */
export function curveNotices({ operatingModel, observation }: Tree, stock: Stock): string[] {
  return shapesIn({ operatingModel, observation }, []).flatMap(([path, shape]) => {
    const [least, most] = stock.rangeOf?.(shape) ?? [0, 1];
    const top = shape.type === 'table' ? Math.max(...shape.values) : 1;
    const advice = 'Check that its lengths are in cm and its ages in years.';
    if (most < TAIL * top)
      return `${path} lies beyond the fish: none reaches ${100 * TAIL}% of its top, so only its tail is used. ${advice}`;
    const isByLength = shape.type === 'logistic' && shape.l50 !== undefined && shape.l50 > 0;
    return isByLength && least > TOP
      ? `${path} lies below the fish: even the smallest are at its top. ${advice}`
      : [];
  });
}

function shapesIn(settings: unknown, path: readonly string[]): [path: string, shape: Shape][] {
  if (isTree(settings) && ['maturity', 'selectivity'].includes(path[path.length - 1])) {
    const curve = curveSchema.safeParse(settings).data;
    if (curve && !Array.isArray(curve)) return [[path.join('.'), curve]];
  }
  if (!isTree(settings) && !(isList(settings) && isTree(settings[0]))) return [];
  return Object.entries(settings).flatMap(([key, value]) =>
    key === 'fitSettings' || key === 'settings' ? [] : shapesIn(value, [...path, key]),
  );
}
