# The recovery case of bench/fasst-fit.js: 3 zones, 3 fleets, 15 years and 50 length cells, with tags and low noise.
name: fasst-fit
operatingModel:
  type: fasst
  maxAge: 15
  grid: { to: 250, width: 5 }
  growth: { linf: 180, k: 0.28, dispersion: { perGrowth: 0.3, constant: 8 } }
  mass: { a: 2.4e-5, b: 2.98 }
  maturity: { type: knife-edge, length: 100 }
  femaleShare: 0.5
  naturalMortality: 0.45
  recruitment: { r0: 2e7, steepness: 0.8, length: 30, sd: 0.2, monthlySd: 0.1 }
  zones:
    west: { recruitShare: 0.3 }
    east: { recruitShare: 0.6 }
    south: { recruitShare: 0.1 }
  movement:
    tropics: { between: [east, west], rate: [0.5, 0.3] }
    south: { between: [east, south], rate: [0.25, 0.6] }
  fleets:
    longline:
      selectivity: { type: logistic, l50: 105, l95: 130 }
      zones: { west: 0.4, east: 0.3, south: 0.3 }
      share: 0.55
      effortDeviations: { sd: 0.1 }
    purse-seine:
      selectivity: { type: dome, peakLength: 50, leftSd: 8, rightSd: 18, final: 0.05 }
      zones: { west: 0.3, east: 0.7 }
      share: 0.3
      effortDeviations: { sd: 0.1 }
    baitboat:
      selectivity: { type: dome, peakLength: 70, leftSd: 15, rightSd: 30, final: 0.1 }
      zones: { east: 0.5, south: 0.5 }
      share: 0.15
      effortDeviations: { sd: 0.1 }
  history: { firstYear: 2001, years: 15, fishing: { type: two-way, peak: 1.8, final: 0.8 } }
observation:
  catch: { monthly: true, byZone: true, cv: 0.03 }
  effort: { monthly: true, byZone: true }
  lengths:
    longline: { sampleSize: 500, byZone: true, months: [2, 5, 8, 11] }
    purse-seine: { sampleSize: 500, byZone: true, months: [2, 5, 8, 11] }
    baitboat: { sampleSize: 500, byZone: true, months: [2, 5, 8, 11] }
  tags:
    summer:
      selectivity: { type: dome, peakLength: 65, leftSd: 15, rightSd: 30 }
      releases: 2000
      months: [6]
      years: [2003, 2012]
      yearsFollowed: 4
      shedding: 0.05
      reporting: 0.8
estimators:
  fasst: { startOffset: 0.3 }
