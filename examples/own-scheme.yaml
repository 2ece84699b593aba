# Does the bias of an assessment depend on how the truth is solved? One built-in scheme, and two from modules.
name: own-scheme
replicates: 20

operatingModel:
  preset: dorado
  history: { years: 10, fishing: { type: constant, level: 2 } }

observation:
  catch: { monthly: true, cv: 0.05 }
  indices:
    longline: { months: all, unit: numbers, cv: 0.2 }

estimators:
  depletion: { model: f-deviations, firstMonth: 7, window: [1, 4] }

vary:
  operatingModel.scheme:
    - { limiter: van-leer, splitting: strang }
    - { module: ./koren-scheme.js }
    - { module: ./lax-wendroff-scheme.js }

labels:
  operatingModel.scheme: [van Leer, Koren, Lax-Wendroff]
