"""The loop of a search, as a diagram."""

from matplotlib import pyplot

STAGES = (
    "Read and\nclean",
    "Fit the\nnoise",
    "Propose\nleads",
    "Fit models\nand rivals",
    "Decide",
)

figure, ax = pyplot.subplots(figsize=(8, 2), layout="constrained")
ax.set(xlim=(-0.5, 5.4), ylim=(-1.3, 0.6))
ax.set_axis_off()
arrow = {"arrowstyle": "->", "color": "0.3"}
for place, name in enumerate([*STAGES, "Result"]):
    box = {"boxstyle": "round,pad=0.5", "facecolor": "#DCECF7", "edgecolor": "#0072B2"}
    ax.text(place, 0, name, ha="center", va="center", bbox=box)
    if place:
        ax.annotate("", (place - 0.36, 0), (place - 0.64, 0), arrowprops=arrow)
ax.plot([4, 4, 1], [-0.25, -0.85, -0.85], color="0.3", linewidth=1)
ax.annotate("", (1, -0.38), (1, -0.87), arrowprops=arrow)
ax.text(2.5, -0.95, "subtract the winner, until noise wins", ha="center", va="top")
