"""The kernel for few samples: one trial period per vector lane.

`network` sorts a vector of folds at once, and `gaps` sums along them. `screen` scores
the runs in float32, rounded so as to err upwards, which gives each starting sample
a ceiling. `search` scans again, in float64, only the starts whose ceiling is above
the best exact score so far: nearly always just one.

Row ``i`` of an array is the vector at ``i * LANES``.
"""
