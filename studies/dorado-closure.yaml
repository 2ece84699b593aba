# Does closing the season on a monthly depletion estimate protect a short-lived fish?
name: dorado-closure
description: In-season closure of a dorado fishery, against fishing on and against the true FMSY.
seed: 1
replicates: 20

operatingModel:
  preset: dorado-ages # `dorado` is the same stock on FASST
  recruitment: { sd: 0.4 }
  history:
    years: 5
    fishing: { type: constant, level: 2 } # twice the effort that gives FMSY

observation:
  catch: { monthly: true, cv: 0.05 }
  indices:
    longline: { months: all, unit: numbers, cv: 0.1 }

estimators:
  in-season: # seasons run from July to June
    { type: depletion, model: f-deviations, firstMonth: 7, window: [10, 4], indexSelectivity: true }

management:
  years: 8
  procedures:
    # Refitted at the start of each month. It closes once 40% of the unfished cohort is left.
    closure: { estimator: in-season, rule: { type: escapement, threshold: 0.4 } }
    open: { rule: constant-effort }
    true-fmsy: { rule: { type: constant-effort, relativeTo: msy } }
