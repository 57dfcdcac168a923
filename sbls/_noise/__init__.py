"""In: a `Curve`, less any known signal. Out: one `Noise`, which every later stage uses.

    values = signal + levels + correlated terms + white noise

`sampling` says when the samples were taken, `white` gives each its variance, `terms`
lists what may be correlated, and `selection` fits those that the evidence supports.
`dips` finds what those must not follow. `model` is the result, and `tails` the
distribution of what it cannot predict. `searching` makes the curve on which boxes are
summed, and `glitches` weighs events against the star's other dips.
"""
