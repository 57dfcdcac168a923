"""The likelihood of a noise model's innovations.

`packs` compares models, `scoring` improves one, and `student` and `wave` make small fits, under
Student-t noise. `tails` has every distribution, for the odds.
"""
