"""`sbls.search`. In: one star, in any form. Out: a `SearchResult`.

`inputs` makes a `Star` of what the caller gave, `options` checks the keywords, and
`pipeline` runs the stages in order. The command line and surveys call `search` too.
"""
