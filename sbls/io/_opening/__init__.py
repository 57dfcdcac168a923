"""In: a file, or a table in memory. Out: a `RawTable`, whose columns mean nothing yet.

`files` tells a format by its content, and hands it to `text`, `standards` or `parquet`.
`tables` takes those in memory. `shape` finds a table in text, which `rows` cuts into cells,
and `cells`, `dates` and `header` read those.
"""
