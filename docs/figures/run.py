"""A run of samples, and the widths that define its duration."""

import numpy as np
from matplotlib import pyplot

phase = np.array([0.3, 1.2, 2.0, 3.6, 4.3, 4.7, 5.6, 7.8, 8.5, 9.6])
inside = (phase > 3) & (phase < 6)
flux = np.random.default_rng(4).normal(-1.0 * inside, 0.08)
before, first, last, after = phase[[2, 3, 6, 7]]
ingress, egress = (before + first) / 2, (last + after) / 2

figure, ax = pyplot.subplots(figsize=(7, 3.2), layout="constrained")
ax.stairs([0, -1, 0], [0, ingress, egress, 10], baseline=None, color="tab:red")
ax.plot(phase[~inside], flux[~inside], "o", color="0.5")
ax.plot(phase[inside], flux[inside], "o", color="#0072B2")
widths = {
    "span": (first, last),
    "midpoint duration": (ingress, egress),
    "outer width": (before, after),
}
for k, (name, (start, stop)) in enumerate(widths.items()):
    height = -1.6 - 0.4 * k
    ax.annotate("", (start, height), (stop, height), arrowprops={"arrowstyle": "<->"})
    ax.text((start + stop) / 2, height + 0.06, name, ha="center")
    ax.vlines([start, stop], height, 0.2, colors="0.8", linestyles=":", zorder=0)
for name, place in ("ingress", ingress), ("egress", egress):
    ax.text(place, 0.3, name, ha="center", color="tab:red")
ax.set(xlabel="Phase", ylabel="Flux", xticks=[], yticks=[], ylim=(-2.6, 0.6))
