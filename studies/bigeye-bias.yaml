# How does a production model fare on a stock with sizes, zones and drifting catchability?
name: bigeye-bias
description: Pella-Tomlinson fits to FASST bigeye data, across mixing rates and catchability creep.
seed: 1
replicates: 100 # for each cell of the grid under `vary`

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
    longline: { cv: 0.15, reportedCv: none } # catch over effort, pooled over zones

estimators:
  implied: { type: pella-tomlinson, preset: implied } # the curve that peaks where this stock's does
  fox: { type: pella-tomlinson, shape: 1, cmax: estimate }
  schaefer: { type: pella-tomlinson, shape: 2, cmax: estimate }

vary:
  operatingModel.mixing: [0.2, 1, 5]
  operatingModel.changes.creep.rate: [0, 0.02]
