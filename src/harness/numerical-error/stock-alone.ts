import type { Resolution, Stock } from '../../operating-models/operating-model.js';
import { medianDesign } from '../../scenarios/draws.js';
import { override } from '../../settings/override.js';
import { asTree, type Tree, valueAt } from '../../settings/tree.js';

/** A cell's settings without what only observes or manages the stock. A change may reach into the closed loop's years. */
export function stockSettings({ operatingModel, folder, management }: Tree): Tree {
  const years = valueAt(management, ['years']);
  return {
    operatingModel,
    ...(folder !== undefined && { folder }),
    ...(management !== undefined && {
      management: {
        ...(years !== undefined && { years }),
        procedures: { idle: { rule: 'constant-effort' } },
      },
    }),
  };
}

export function changedStock(settings: Tree, change: Tree): Tree {
  return { ...settings, operatingModel: override(settings.operatingModel, change) };
}

/** In the same steps. A model without schemes stays as it is. */
export function underScheme(settings: Tree, scheme: Tree, { stepsPerMonth }: Resolution): Tree {
  if (stepsPerMonth === undefined) return settings;
  return {
    ...settings,
    operatingModel: { ...asTree(settings.operatingModel), scheme: { ...scheme, stepsPerMonth } },
  };
}

/** With any distribution at its median. */
export function stockOf(settings: Tree): Stock {
  return medianDesign(settings).stock;
}
