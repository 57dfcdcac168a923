"""In: a star's `Data`, its `Noise` and an ephemeris. Out: fitted models, with evidences.

`shape` is the light curve of an eclipse, `fitting` fits it, and `laplace` gives a fit's
evidence. A model is one file, with its free parameters, its prior and a function `fits`
that says where it is worth trying. `planet`, `single`, `binary` and `compact` are models,
and `changing` and `wandering` let their events differ. To add one, write such a file and
name it in `catalogue`. `wave` is the smooth rival of them all.
"""
