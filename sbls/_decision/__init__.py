"""In: a star's `Data`. Out: what explains it, and the odds of that.

`measuring` fits the noise and every explanation, and decides nothing. For that, `attempts`
searches under the noise, `weighing` fits the models at each lead, `summing` and `unsearched`
add up planets seen in few samples, and `events` and `waves` measure their rivals.
`verdict` decides, from those numbers alone, and `table` reports.
"""
