"""In: what the caller of `sbls.search` gave. Out: a `Star`, and a `Plan` for searching it.

`inputs` makes the star, `options` checks the keywords, `knowledge` applies masks and
regressors, and `planning` chooses the periods and durations.
"""
