"""In: a `RawTable` and its `Layout`. Out: a `LightCurve` for each object.

`objects` tells whose each row is, `times` and `samples` read the rows and find their
faults, and `curves` gathers them. `advice` says what the user should be warned of.
"""
