"""Written by ``python -m benchmarks.fit_priors``. Do not edit."""

# fmt: off
STAR_LOG_DEPTH = ((0.702, -1.11, 0.39), (0.298, -1.84, 0.998))
STAR_LOG_PERIOD = ((0.428, -0.316, 0.562), (0.572, 0.898, 0.941))
STAR_LOG_DURATION = ((0.92, 0.0474, 0.407), (0.08, 0.476, 0.694))
STAR_SLOPE = ((0.214, 0.662, 0.101), (0.786, 0.995, 0.355))
STAR_SECONDARY = ((0.496, 0, 0.184), (0.104, 0.551, 0.13), (0.4, 1, 0.144))
WAVE_MARGIN = (3.12, 10.5)
CALIBRATION = (0.55, 0.0296)
