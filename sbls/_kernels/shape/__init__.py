"""Fit the shape of an eclipse under a model of the noise.

`model` evaluates the shape and its derivatives, `normal` weighs the samples in the normal
equations, and `fit` iterates those (Levenberg-Marquardt, with Student-t weights).
`boxes` sums boxes where there are too few samples for a fit's curvature to tell, and
`draws` weighs drawn shapes for the errors of such a fit.
"""
