"""In: a `Curve` and the peaks of its search. Out: what explains the star, and how well.

`shape` is an eclipse, which `fitting` fits. `hypotheses` tries it at each peak and its
multiples, and `priors` weighs the fits. `wave` is the rival, and `noise` judges both
against the scatter on their own time scale. `verdict` decides, `single` bounds the
period of a lone event, and `table` reports.
"""
