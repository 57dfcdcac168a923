"""Written by ``python -m benchmarks.fit_priors``. Do not edit."""

# fmt: off
STAR_LOG_DEPTH = ((0.85, -0.8, 0.8), (0.15, -2.8, 1.5))
STAR_LOG_PERIOD = ((0.85, 0.69, 1.15), (0.15, 1.5, 3.0))
STAR_LOG_DURATION = ((0.85, 0.1, 0.5), (0.15, 0.0, 1.2))
STAR_SLOPE = ((1.5, 1.0, 0.25), (0.25, 0.55, 0.2))
STAR_SECONDARY = ((0.2, 0.0, 0.1), (0.45, 0.3, 0.22), (0.95, 1.0, 0.09))
WAVE_MARGIN = (4.0, 8.0, 0.02)
CALIBRATION = (1e4, 1e4)
