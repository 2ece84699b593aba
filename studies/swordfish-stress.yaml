# Where do a production model, and a control rule built on it, stop being good enough? Run it with `seatrial stress`.
name: swordfish-stress
description: A search for the smallest change that breaks one claim on an estimator and one on a procedure.
seed: 1

# The base scenario, towards which any counterexample is shrunk.
operatingModel:
  preset: swordfish-high
  naturalMortality: 0.4
  recruitment: { steepness: 0.8, sd: 0.3 }
  history: { firstYear: 1975, years: 30, fishing: { type: one-way, peak: 1.3 } }

observation:
  catch: { underReporting: 0 }
  indices:
    longline: { cv: 0.15, reportedCv: none, hyperstability: 1, creep: 0 }

estimators:
  implied: { type: pella-tomlinson, preset: implied }

management:
  years: 21
  interval: 3
  dataLag: 1
  procedures:
    hockey-stick: { estimator: implied, rule: { type: hockey-stick, target: 0.7 } }

stress:
  ranges: # what is plausible for each setting
    operatingModel.recruitment.steepness: [0.5, 0.9]
    operatingModel.naturalMortality: [0.25, 0.5]
    observation.indices.longline.hyperstability: [0.4, 1.2]
    observation.indices.longline.creep: [0, 0.03]
    observation.catch.underReporting: [0, 0.4]
    management.dataLag: [1, 3]
  claims:
    status: # a series is taken in its last year, unless `year` says otherwise
      { estimator: implied, quantity: b_bmsy, statistic: relative_bias, absolute: true, below: 0.2 }
    risk: { procedure: hockey-stick, statistic: risk2, below: 0.1 }
