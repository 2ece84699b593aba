import type { OperatingModel } from '../operating-models/operating-model.js';
import type { AcceptedFit } from './accepted-fit.js';
import { conditionedStock } from './conditioned-stock.js';
import { conditionedSchema, type ConditionedSettings } from './settings.js';

export const CONDITIONED = {
  type: 'conditioned',
  description: "An age-structured stock whose history is drawn from a CATCH'EM fit to your data.",
  settings: conditionedSchema,
};

export function conditionedOn(fit: AcceptedFit): OperatingModel<ConditionedSettings> {
  return {
    ...CONDITIONED,
    create: (settings, demands) => conditionedStock(settings, fit, demands?.futureYears ?? 0),
  };
}
