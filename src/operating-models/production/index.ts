import { findReferenceState } from '../../biology/equilibrium.js';
import { UNNAMED_FLEET } from '../../data/data-set.js';
import { settingError } from '../../settings/input-error.js';
import { timeline } from '../../settings/timeline.js';
import { planHistory, yearsOf } from '../history.js';
import type { OperatingModel } from '../operating-model.js';
import { productionEquilibrium } from './equilibrium.js';
import { productionSchema, type ProductionSettings } from './settings.js';
import { ProductionSimulation } from './simulation.js';

export const production: OperatingModel<ProductionSettings> = {
  type: 'pella-tomlinson',
  description: "Biomass alone, by the Pella-Tomlinson estimator's own equations: the stock for a self-test.",
  settings: productionSchema,
  create(settings, demands) {
    const { history } = settings;
    if (history.fishing.type === 'catch' && history.fishing.unit === 'numbers') {
      throw settingError(['history', 'fishing', 'unit'], 'this model counts no fish');
    }
    const years = yearsOf(history);
    const lastYear = years[1] + (demands?.futureYears ?? 0);
    const inYear = timeline(settings, {
      schema: productionSchema,
      years: [years[0], lastYear],
      fixed: /^(history|initialDepletion|changes)\b/,
      compile: (changed) => changed,
    });
    const plan = planHistory({
      history,
      fleets: [{ name: UNNAMED_FLEET }],
      sharesIn: () => [1],
      msyEffort: () => findReferenceState(productionEquilibrium(settings)).msy.effort,
    });
    const curve = productionEquilibrium(inYear(years[1]));
    const stock = { firstYear: years[0], inYear, plan, curve, reference: findReferenceState(curve) };
    return {
      structure: { years, lastYear, fleets: [UNNAMED_FLEET], monthly: false, countsFish: false },
      checkSurvey() {
        throw settingError([], 'this model has no ages or lengths to select');
      },
      start: (streams) => new ProductionSimulation(stock, streams),
    };
  },
};
