import type { Stock } from '../../operating-models/operating-model.js';
import { medianDesign } from '../../scenarios/draws.js';
import { override } from '../../settings/override.js';
import { type Tree, valueAt } from '../../settings/tree.js';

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

/** With any distribution at its median. */
export function stockOf(settings: Tree): Stock {
  return medianDesign(settings).stock;
}
