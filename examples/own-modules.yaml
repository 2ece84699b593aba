# An operating model, an estimator and a rule from the files beside this one.
name: own-modules
replicates: 20

operatingModel:
  module: ./delay-difference.ts
  steepness: { uniform: [0.7, 0.9] }
  history: { firstYear: 1995, years: 30, fishing: one-way }

observation:
  indices:
    survey: { cv: 0.2 }

estimators:
  scan: { module: ./schaefer-scan.mjs, r: 0.3 }

management:
  years: 15
  interval: 3
  procedures:
    hockey-stick: { estimator: scan, rule: { type: hockey-stick, target: 0.8 } }
    index-ratio: { rule: { module: ./index-ratio.cjs, gain: 1 } }
