# How biased is a production model on a stock that has ages?
name: swordfish-bias
description: Pella-Tomlinson fits to the catch and CPUE of age-structured swordfish stocks.
seed: 1
replicates: 200 # for each cell of the grid under `vary`

# The truth. Any number may be a distribution, drawn per replicate: naturalMortality: { uniform: [0.3, 0.5] }
operatingModel:
  preset: swordfish-high # `seatrial list` shows the presets; anything below overrides it
  recruitment: { sd: 0.4, autocorrelation: 0.3 }
  history:
    firstYear: 1975
    years: 30
    fishing: one-way # F climbs to 2 FMSY; two-way climbs to 2.5 FMSY and falls back to 0.3

# What the estimators get to see. The catch is exact unless `catch: { cv: 0.1 }` says otherwise.
observation:
  indices:
    longline:
      cv: 0.2
      reportedCv: none # the estimators work out the error for themselves
      hyperstability: 1 # CPUE follows biomass to this power

# Each is fitted to every replicate's data.
estimators:
  high: { type: pella-tomlinson, preset: high } # the published productive curve
  low: { type: pella-tomlinson, preset: low } # the published unproductive curve
  implied: { type: pella-tomlinson, preset: implied } # the curve that peaks where this stock's does
  schaefer: { type: pella-tomlinson, shape: 2, cmax: estimate }

# Every combination is one `scenario` in the results, and all face the same luck.
vary:
  operatingModel.preset: [swordfish-high, swordfish-low]
  operatingModel.history.fishing: [one-way, two-way]
  observation.indices.longline.hyperstability: [1, 0.5]
