"""Written by ``python -m benchmarks.fit_priors``. Do not edit."""

# fmt: off
STAR_LOG_DEPTH = ((0.729, -1.16, 0.37), (0.271, -2.03, 1.03))
STAR_LOG_PERIOD = ((0.503, 0.071, 0.644), (0.497, 1.21, 0.948))
STAR_LOG_DURATION = ((0.92, 0.101, 0.374), (0.08, 0.545, 0.741))
STAR_SLOPE = ((0.256, 0.478, 0.15), (0.744, 0.694, 0.102))
STAR_SECONDARY = ((0.0927, 0.0798, 0.07), (0.827, 1, 2.16), (0.0807, 1, 0.0749))
WAVE_MARGIN = (2.91, 11.2)
CALIBRATION = (1.18, 2.28)
