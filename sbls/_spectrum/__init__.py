"""In: a `Curve`, trial periods and `Settings`. Out: the best box at each period.

`grids` and `durations` say what to search. `power` and `evidence` choose a kernel,
which `driver` runs. `box`, `statistics` and `false_alarm` examine what was found.
"""
