import type { OperatingModel } from '../operating-models/operating-model.js';
import { acceptedFit } from './accepted-fit.js';
import { conditionedStock } from './conditioned-stock.js';
import type { ConvergedFit } from './converged-fit.js';
import { conditionedSchema, type ConditionedSettings } from './settings.js';

export const CONDITIONED = {
  type: 'conditioned',
  description: "An age-structured stock whose history is drawn from a CATCH'EM fit to your data.",
  settings: conditionedSchema,
};

export function conditionedOn(fit: ConvergedFit): OperatingModel<ConditionedSettings> {
  return {
    ...CONDITIONED,
    create: (settings, demands) =>
      conditionedStock(settings, acceptedFit(fit, settings.hold), demands?.futureYears ?? 0),
  };
}
