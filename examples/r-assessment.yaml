# An assessment in R, in closed loop. It needs Rscript on the PATH.
name: r-assessment
replicates: 10

operatingModel:
  type: pella-tomlinson
  K: 100000
  cmax: 0.1
  processSd: 0.05
  history: { firstYear: 1995, years: 30, fishing: one-way }

observation:
  indices:
    survey: { cv: 0.2 }

estimators:
  schaefer:
    type: command
    command: [Rscript, schaefer.R]
    timeout: 60
    settings: { r: 0.4 }
    forecast: production

management:
  years: 10
  interval: 5
  procedures:
    hockey-stick: { estimator: schaefer, rule: { type: hockey-stick, target: 0.8 } }
