# Do assessments of ages or sizes manage a stock better than a production model, above all when recruitment fails?
name: bigeye-mse
description: CATCH'EM, size VPA and Pella-Tomlinson under one control rule on FASST bigeye, with a recruitment failure.
seed: 1
replicates: 30 # for each cell of the grid under `vary`

operatingModel:
  preset: bigeye # four zones; longline, purse seine and baitboat
  recruitment: { sd: 0.3, autocorrelation: 0.3 }
  history:
    years: 30 # 1980 to 2009
    fishing: { type: two-way, peak: 2, final: 1.2 } # in multiples of the effort that gives FMSY
  changes:
    # Five poor year classes, of which no procedure is told. `vary` sets how poor.
    failure: { setting: recruitment.r0, from: 2013, until: 2017, factor: 1 }

observation:
  catch: { cv: 0.05 }
  lengthClasses: { from: 30, to: 190, width: 10 }
  indices:
    longline: { cv: 0.15 } # adults: catch over effort, pooled over zones
    purse-seine: { cv: 0.3 } # juveniles
  ages:
    longline: { sampleSize: 200 }
    purse-seine: { sampleSize: 200 }
    baitboat: { sampleSize: 200 }
  lengths:
    longline: { sampleSize: 1000 }
    purse-seine: { sampleSize: 1000 }
    baitboat: { sampleSize: 1000 }

# None of them knows of the zones. The first two are given the true growth, M and steepness.
estimators:
  catchem: { ages: [0, 8] } # older fish are rare, and join the plus group
  # It takes the catch at length as exact, and noise in the indices can pull a cohort below its catch (`catch-penalty`).
  # That year stays in the data, so later fits tend to fail too and the last advice stands: read its fallback rate first.
  size-vpa: {}
  fox: { type: pella-tomlinson, shape: 1, cmax: estimate }

vary:
  operatingModel.changes.failure.factor: [1, 0.4]

# A weight of 0 keeps the failure apart, as a robustness test.
weights:
  operatingModel.changes.failure.factor: [1, 0]

management:
  years: 18
  interval: 3 # advice holds for three years
  dataLag: 1 # a decision sees data up to the year before
  implementation: { sd: 0.05 }
  procedures:
    # One rule throughout, so that the differences are the estimators'.
    catchem: { estimator: catchem, rule: { type: hockey-stick, target: 0.8, trigger: 1, limit: 0.4 } }
    size-vpa: { estimator: size-vpa, rule: { type: hockey-stick, target: 0.8, trigger: 1, limit: 0.4 } }
    fox: { estimator: fox, rule: { type: hockey-stick, target: 0.8, trigger: 1, limit: 0.4 } }
    # Yardsticks, which no real procedure can be. They are carried out exactly.
    perfect:
      estimator: perfect
      rule: { type: hockey-stick, target: 0.8, trigger: 1, limit: 0.4 }
      implementation: { bias: 0, sd: 0 }
    true-fmsy: { rule: { type: constant-effort, relativeTo: msy }, implementation: { bias: 0, sd: 0 } }
    zero-catch: { rule: { type: constant-catch, catch: 0 }, implementation: { bias: 0, sd: 0 } }
