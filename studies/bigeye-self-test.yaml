# Can FASST recover its own parameters, and what do tags add? The simpler estimators see the same stock.
name: bigeye-self-test
description: FASST fitted to its own bigeye data, with and without tags, beside the simpler estimators.
seed: 1
replicates: 6 # a FASST fit costs as much as thousands of the others; raise this for Monte Carlo precision

operatingModel:
  preset: bigeye # four zones; longline, purse seine and baitboat
  grid: { width: 6.25 } # about the widest with a numerical error under 1%. The fit uses the same grid.
  recruitment: { sd: 0.3 }
  fleets:
    longline: { effortDeviations: { sd: 0.15 } }
    purse-seine: { effortDeviations: { sd: 0.2 } }
    baitboat: { effortDeviations: { sd: 0.2 } }
  history: { firstYear: 2001, years: 15, fishing: { type: two-way, peak: 2, final: 0.8 } }

observation:
  catch: { monthly: true, byZone: true, cv: 0.05 }
  effort: { monthly: true, byZone: true }
  lengths:
    longline: { sampleSize: 300, byZone: true, months: [2, 5, 8, 11] }
    purse-seine: { sampleSize: 300, byZone: true, months: [2, 5, 8, 11] }
    baitboat: { sampleSize: 300, byZone: true, months: [2, 5, 8, 11] }
  # A programme for each zone, since a group that is released in several zones hides where each fish set out.
  tags:
    north: &programme
      zones: [north]
      selectivity: { type: dome, peakLength: 75, leftSd: 20, rightSd: 40 }
      releases: 3000
      years: [2005, 2010]
      every: 5
      yearsFollowed: 3
      shedding: 0.05
      reporting: 0.8
    west: { <<: *programme, zones: [west-tropics] }
    east: { <<: *programme, zones: [east-tropics] }
    south: { <<: *programme, zones: [south] }
  # For the simpler estimators.
  indices:
    longline: { cv: 0.15 }
  ages:
    longline: { sampleSize: 200 }
    purse-seine: { sampleSize: 200 }
    baitboat: { sampleSize: 200 }

estimators:
  # Both estimate growth, M, R0, recruit shares, catchability, selectivity and the steady rates of movement, from
  # starts 30% away from the truth. Seasonal movement is taken as known.
  fasst-tags:
    type: fasst
    movement: &movement
      north: &migration
        rate: &vague { prior: { centre: 0.3, sd: 1.5 } }
        seasonal: { rate: known }
        juveniles: { rate: *vague }
      tropics: { rate: *vague, juveniles: { rate: *vague } }
      south: *migration
    zones: &zones
      north: { recruitShare: &share { prior: { centre: 0.15, sd: 1.5 } } }
      west-tropics: { recruitShare: *share }
      south: { recruitShare: *share }
  fasst-no-tags: { type: fasst, weights: { tags: 0 }, movement: *movement, zones: *zones }
  pella-tomlinson: { preset: implied }
  catchem: {}
  size-vpa: {}
