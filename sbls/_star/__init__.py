"""`sbls.search`. In: one star, in any form. Out: a `SearchResult`.

`inputs` makes a `Star` of what the caller gave, `options` checks the keywords, and `knowledge`
applies masks and regressors. `pipeline` runs the stages in order: `explaining` and `known`
take the signals out one by one, and `rows`, `records` and `flattening` say what is kept.
`result` and `signal` are the public faces of that, with `samples` and `completeness`.
"""
