"""From a periodogram to a table of candidates.

`peaks` finds the distinct peaks and searches each on a finer grid, `posterior` weighs
them by their evidence, `ranking` orders them,
`vetting` compares and flags them, and `table` reports.
"""
