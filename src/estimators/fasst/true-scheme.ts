// The estimator has no derivatives of a user's scheme, so a built-in one stands in for it.
import { quote } from '../../settings/short-text.js';
import { asTree, type Tree, valueAt } from '../../settings/tree.js';
import { SECOND_ORDER } from '../../transport/scheme.js';
import type { Estimator } from '../estimator.js';

/** From the operating model's settings. */
export function trueScheme({ scheme }: Tree): unknown {
  const { module, stepsPerMonth } = asTree(scheme);
  return module === undefined ? scheme : { ...SECOND_ORDER, stepsPerMonth };
}

export function standInSchemeNotices(
  { name, estimator, settings }: { name: string; estimator: Estimator; settings: object },
  model: Tree | undefined,
): string[] {
  const module = valueAt(model, ['scheme', 'module']);
  if (estimator.type !== 'fasst' || typeof module !== 'string') return [];
  const own = asTree(valueAt(settings, ['scheme']));
  if (Object.keys(SECOND_ORDER).every((key) => key in own)) return [];
  const { limiter, stepping, splitting } = { ...SECOND_ORDER, ...own };
  return [
    `The estimator ${quote(name)} cannot differentiate the scheme in ${module}, so it uses ${limiter}/${stepping}/${splitting}. Its own \`scheme\` chooses another.`,
  ];
}
