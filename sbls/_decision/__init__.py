"""In: `Measurements`. Out: the `Verdict`, and the rows of the table of candidates.

`verdict` is the whole decision. Its numbers are in `_priors.margins`.
"""
