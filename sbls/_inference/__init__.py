"""In: a star's `Data` and a `Plan`. Out: the best `Hypothesis` of the whole star.

`climb` is the whole search: it adds one part at a time. For each part, `contest` lets the
proposers of `propose` suggest where to look, `weigh` fits every model there, and `decide`
compares those with their `rivals`. `checks` tells a planet from a binary.
"""
