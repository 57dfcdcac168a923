"""The priors of each kind of eclipse, as the search has them."""

import numpy as np
from matplotlib import pyplot

from sbls._priors.companions import COMPACT, PLANET, STAR

PANELS = {
    "log_depth": ("Depth, as a part of the light", 1e-5, 1),
    "log_period": ("Period (d)", 0.02, 500),
    "log_duration": ("Duration over a central transit's", 0.03, 10),
}

figure, axes = pyplot.subplots(1, 3, figsize=(9, 2.6), layout="constrained")
for ax, (name, (label, low, high)) in zip(axes, PANELS.items(), strict=True):
    x = np.geomspace(low, high, 300)
    for kind, prior in {"Planet": PLANET, "Binary": STAR, "Compact": COMPACT}.items():
        ax.semilogx(x, getattr(prior, name).density(np.log(x)), label=kind)
    ax.set(xlabel=label, yticks=[])
axes[0].set_ylabel("Density in the logarithm")
axes[0].legend()
