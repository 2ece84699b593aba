# Which control rule rebuilds an overfished swordfish stock, and at what cost in catch?
name: swordfish-mse
description: A production model under two control rules, against index rules and yardsticks, in closed loop.
seed: 1
replicates: 100 # for each cell of the grid under `vary`

operatingModel:
  preset: swordfish-high
  recruitment: { sd: 0.4, autocorrelation: 0.3 }
  naturalMortality: { uniform: [0.3, 0.5] } # drawn for each replicate
  history: { firstYear: 1975, years: 30, fishing: one-way } # F climbs to 2 FMSY

observation:
  indices:
    longline: { cv: 0.2, reportedCv: none, hyperstability: 1 }

estimators:
  schaefer: { type: pella-tomlinson, shape: 2, cmax: estimate }
  implied: { type: pella-tomlinson, preset: implied } # knows the shape of this stock's production

vary:
  operatingModel.recruitment.steepness: [0.6, 0.8]
  observation.indices.longline.hyperstability: [1, 0.5]

# The cells with honest CPUE are the reference set, and are pooled. A weight of 0 keeps a cell apart, as a robustness test.
weights:
  observation.indices.longline.hyperstability: [1, 0]

management:
  years: 30
  interval: 3 # advice holds for three years
  dataLag: 1 # a decision sees data up to the year before
  implementation: { sd: 0.05 }
  windows: [[2005, 2034], [2020, 2034]] # the first years' risk is inherited, so look at the later ones too
  procedures:
    hockey-stick:
      estimator: schaefer
      rule: { type: hockey-stick, target: 0.8, trigger: 1, limit: 0.4 }
      limits: { maxIncrease: 0.25, maxDecrease: 0.2, whenAbove: 1 }
    hockey-stick-implied:
      estimator: implied
      rule: { type: hockey-stick, target: 0.8, trigger: 1, limit: 0.4 }
      limits: { maxIncrease: 0.25, maxDecrease: 0.2, whenAbove: 1 }
    forty-ten: { estimator: schaefer, rule: forty-ten }
    two-over-three: { rule: two-over-three }
    index-target: { rule: { type: index-target, targetYears: [1990, 1994] } }
    # Yardsticks, which no real procedure can be. They are carried out exactly.
    true-fmsy: { rule: { type: constant-effort, relativeTo: msy }, implementation: { bias: 0, sd: 0 } }
    zero-catch: { rule: { type: constant-catch, catch: 0 }, implementation: { bias: 0, sd: 0 } }

# For `seatrial tune`: the target at which the reference set spends 60% of its years in the green.
tune: { procedure: hockey-stick-implied, setting: rule.target, range: [0.3, 1.3], statistic: pgk, goal: 0.6 }
