"""Written by ``python -m benchmarks.fit_priors``. Do not edit."""

# fmt: off
STAR_LOG_DEPTH = ((0.731, -1.16, 0.371), (0.269, -2.03, 1.03))
STAR_LOG_PERIOD = ((0.49, 0.056, 0.636), (0.51, 1.19, 0.945))
STAR_LOG_DURATION = ((0.92, 0.104, 0.376), (0.08, 0.509, 0.743))
STAR_SLOPE = ((0.185, 0.435, 0.14), (0.815, 0.686, 0.108))
STAR_SECONDARY = ((0.0906, 0.0775, 0.07), (0.829, 1, 2.19), (0.08, 1, 0.07))
WAVE_MARGIN = (3.12, 10.5)
CALIBRATION = (1.19, 2.34)
