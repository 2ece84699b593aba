# Breaks the claim that the risk2 of hockey-stick in 2005-2025 is under 0.1.
name: swordfish-stress-risk
description: A search for the smallest change that breaks one claim on an
  estimator and one on a procedure.
seed: 2
replicates: 400
operatingModel:
  preset: swordfish-high
  naturalMortality: 0.4
  recruitment:
    steepness: 0.8
    sd: 0.3
  history:
    firstYear: 1975
    years: 30
    fishing:
      type: one-way
      peak: 1.3
observation:
  catch:
    underReporting: 0
  indices:
    longline:
      cv: 0.15
      reportedCv: none
      hyperstability: 1
      creep: 0.012
estimators:
  implied:
    type: pella-tomlinson
    preset: implied
management:
  years: 21
  interval: 3
  dataLag: 1
  procedures:
    hockey-stick:
      estimator: implied
      rule:
        type: hockey-stick
        target: 0.7
