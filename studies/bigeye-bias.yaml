# How do three kinds of estimator fare on a stock with sizes, zones and drifting catchability?
name: bigeye-bias
description: Pella-Tomlinson, CATCH'EM and size VPA fits to FASST bigeye data, across mixing rates and catchability creep.
seed: 1
replicates: 40 # for each cell of the grid under `vary`

operatingModel:
  preset: bigeye # four zones; longline, purse seine and baitboat
  mixing: 1 # multiplies every rate of movement
  recruitment: { sd: 0.3, autocorrelation: 0.3, monthlySd: 0.3 }
  fleets:
    longline: { effortDeviations: { sd: 0.2 } }
    purse-seine: { effortDeviations: { sd: 0.3 } }
  history:
    fishing: { type: two-way, peak: 2, final: 0.8 } # in multiples of the effort that gives FMSY
  changes:
    # The longliners get better each year, which raises both their F and their CPUE.
    creep: { setting: fleets.longline.catchability, from: 1981, rate: 0 }

observation:
  indices:
    longline: { cv: 0.15 } # catch over effort, pooled over zones
    juveniles: # a survey, for the two structured models
      { selectivity: { type: dome, peakLength: 60, leftSd: 15, rightSd: 20 }, unit: numbers, cv: 0.3 }
  ages: { longline: {}, purse-seine: {}, baitboat: {} } # 200 fish a year from each
  lengths:
    { longline: { sampleSize: 1000 }, purse-seine: { sampleSize: 1000 }, baitboat: { sampleSize: 1000 } }
  lengthClasses: { from: 20, to: 210, width: 10 }

estimators:
  implied: { type: pella-tomlinson, preset: implied, indices: [longline] } # the curve that peaks where this stock's does
  fox: { type: pella-tomlinson, shape: 1, indices: [longline] }
  schaefer: { type: pella-tomlinson, shape: 2, indices: [longline] }
  # These take their biology from the operating model.
  catchem: { type: catchem }
  size-vpa: { type: size-vpa, recruitmentSd: 0.4, tailShare: 0.5 }

vary:
  operatingModel.mixing: [0.2, 1, 5]
  operatingModel.changes.creep.rate: [0, 0.02]
