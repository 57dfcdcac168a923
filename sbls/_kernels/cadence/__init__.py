"""The kernel for a fast, regular cadence, whose fold needs no sorting to be bounded.

The samples lie on a `lattice`. Each cycle is a *row* of it, and a *cell* of phase is one
step long, so it holds a sample of every row, and the rows come in nearly the same order
in all cells. `sweep` uses that to bound the running sums in a vector of cells at a time.
`cuts` sorts the few cells that may hold an end of the best run, and `search` drives both.
"""
