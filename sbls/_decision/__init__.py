"""In: a star's `Data`. Out: what explains it, and the odds of that.

`measuring` fits the noise, searches under it and fits every explanation, with the help of
`weighing` (the models at each lead) and `summing` (planets seen in few samples). It decides
nothing. `verdict` decides, from those numbers alone, and `table` reports.
"""
