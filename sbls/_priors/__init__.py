"""Every prior and margin that shapes a verdict, each with its origin. There is no logic.

`noise` is what is expected of a star's noise, `companions` what transits and eclipses are
like, and `margins` what the decision asks. `fitted` is written by
``python -m benchmarks.fit_priors``, from the tuning half of the catalogues alone.

A number that is called *judged* was chosen by us, for the reason beside it. Each `Mixture`
lists the share, mean and width of some normal distributions.
"""
