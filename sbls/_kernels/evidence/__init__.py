"""The Bayes factor of a transit at each period, as a sum over runs.

While ingress and egress stay in their gaps the likelihood does not change, so its
integral over both is a finite sum: each run's likelihood ratio times the prior
probability of the boxes that select it. `model` defines the two factors. `plain`
adds them up in a double loop, and `fast` does so for a vector of starts at once.
"""
