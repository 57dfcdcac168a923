"""In: a star's `Data`, its `Noise` and an ephemeris. Out: fitted models, with evidences.

`shape` is the light curve of an eclipse, which `fitting` fits. `planet`, `binary` and
`single` are the models of one, each with its free parameters, its prior and where its fits
start; `wave` is their smooth rival. `priors` holds the numbers. To add a model, write
such a file and list it in `_decision.weighing`.
"""
