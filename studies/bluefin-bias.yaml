# What do missing early ages, a wrong M and wrong growth do to the two structured estimators?
name: bluefin-bias
description: CATCH'EM and the size VPA on a seven-fleet bluefin stock, with right and wrong assumptions.
seed: 1
replicates: 60 # for each cell of the grid under `vary`

operatingModel:
  preset: bluefin # 1960-1994; M is 0.14
  recruitment: { sd: 0.4 }

observation:
  catch: { cv: 0.05, unit: numbers }
  indices:
    small: { selectivity: { type: dome, peakLength: 55, leftSd: 10, rightSd: 10 }, unit: numbers }
    medium: { selectivity: { type: dome, peakLength: 120, leftSd: 20, rightSd: 20 }, unit: numbers }
    large: { selectivity: { type: logistic, l50: 180, l95: 200 }, unit: numbers }
  ages: # 200 fish a year from each fleet
    {
      rod-reel: {},
      nearshore: {},
      tended-line: {},
      purse-seine: {},
      longline-nw: {},
      longline-gulf: {},
      other: {},
    }
  lengths:
    rod-reel: &sample { sampleSize: 500 }
    nearshore: *sample
    tended-line: *sample
    purse-seine: *sample
    longline-nw: *sample
    longline-gulf: *sample
    other: *sample
  lengthClasses: { from: 20, to: 270, width: 10 }

# Whatever is left out is taken from the operating model, so a wrong assumption is one line.
estimators:
  catchem: { type: catchem }
  catchem-wrong-m: { type: catchem, naturalMortality: 0.2 }
  size-vpa: { type: size-vpa }
  size-vpa-wrong-m: { type: size-vpa, naturalMortality: 0.2 }
  size-vpa-wrong-growth: { type: size-vpa, growth: { scale: 1.05 } } # every age is taken to be 5% longer

vary:
  observation.ages:
    - {}
    - rod-reel: &late { years: [1970, 1994] }
      nearshore: *late
      tended-line: *late
      purse-seine: *late
      longline-nw: *late
      longline-gulf: *late
      other: *late
labels:
  observation.ages: [complete, from 1970]
