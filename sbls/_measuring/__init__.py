"""In: a star's `Data` and a plan. Out: `Measurements`, which are numbers and decide nothing.

`attempts` searches under each noise model that is worth trying, and `weighing` fits the
models at the peaks. `summing` and `unsearched` give the evidence of the other periods.
`waves` and `glitches` measure the rivals of an eclipse, and `checks` what tells a planet
from a binary. `measurements` gathers them.
"""
