# What do the four depletion models make of a stock whose fish grow into the gear, and outlive their season?
name: dorado-bias
description: The four monthly depletion models on both dorado stocks, under flat and seasonal effort.
seed: 1
replicates: 50 # for each cell of the grid under `vary`

operatingModel:
  preset: dorado-ages # `dorado` is the same stock on FASST
  recruitment: { sd: 0.3 }
  history:
    years: 10
    fishing: { type: constant, level: 2 } # twice the effort that gives FMSY

observation:
  catch: { monthly: true, cv: 0.05 }
  indices:
    longline: { months: all, unit: numbers, cv: 0.2 } # the month's catch over its effort

# M, the mass of a fish in each month, the index's timing and the sds come from the operating model.
# Seasons run from July to June. The window opens in January, once the gear selects nearly all of the cohort.
# Expect large biases where a model's F has the wrong shape through the season: docs/depletion.md traces them.
estimators:
  catch-rate: { type: depletion, model: catch-rate, firstMonth: 7, window: [1, 4] }
  depletion: { type: depletion, model: depletion, firstMonth: 7, window: [1, 4] }
  selectivity: { type: depletion, model: selectivity, firstMonth: 7, window: [10, 4], indexSelectivity: true }
  f-deviations: { type: depletion, model: f-deviations, firstMonth: 7, window: [1, 4] }

# Every combination is one `scenario` in the results, and all face the same luck.
vary:
  operatingModel.preset: [dorado-ages, dorado]
  operatingModel.fleets.longline.season: # relative effort, January to December
    - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
    - [1.2, 1.1, 0.8, 0.4, 0.1, 0.05, 0.02, 0.02, 0.05, 0.2, 0.55, 0.9]
labels:
  operatingModel.fleets.longline.season: [flat, seasonal]
