"""Repeat the tests of Panahi & Zucker (2021): spectra, detection and run time.

Takes about half an hour on two cores.
"""

import argparse

import numpy as np
from astropy.timeseries import BoxLeastSquares

from sbls import SparseBoxLeastSquares
from sbls._cli.simulate import detection_trial, hd209458b

from . import speed
from .common import in_parallel, new_figure, save_figure, write_table

FREQUENCIES = np.arange(0.1, 2, 1e-4)
PERIODS = 1 / FREQUENCIES
METHODS = "BLS, maximum SR", "SBLS, maximum SR", "SBLS, evidence"
_STEP = 0.02


def binned_residue(t, y, dy):
    """Run astropy's search on the paper's grids, as nearly as it allows.

    The paper has 1000 phases, and durations from 0.02 d up to the limit at each period.
    Astropy takes one list of durations, and bins of the shortest over ``oversample``,
    so the periods go to it in groups. It has no minimum number of samples in transit.
    """
    model = BoxLeastSquares(t, -y, dy)
    n_durations = (0.15 * np.cbrt(PERIODS) / _STEP).astype(int)
    oversample = np.rint(1000 * _STEP / PERIODS).astype(int)
    snr = np.empty(len(PERIODS))
    for count, bins in set(zip(n_durations.tolist(), oversample.tolist(), strict=True)):
        group = (n_durations == count) & (oversample == bins)
        durations = _STEP * np.arange(1, count + 1)
        results = model.power(PERIODS[group], durations, "snr", oversample=bins)
        snr[group] = results.power
    return np.where(np.isfinite(snr), snr, 0) / np.sqrt(np.sum(dy**-2.0))


def spectra(t, y, dy):
    model = SparseBoxLeastSquares(t, y, dy, magnitudes=True)
    exact = [
        model.power(PERIODS, objective=name, workers=1).power
        for name in ("sr", "evidence")
    ]
    return binned_residue(t, y, dy), *exact


def one_trial(number):
    """Return each method's statistic, and whether its highest peak is the period."""
    t, y, dy, box = detection_trial(np.random.default_rng([2021, number]), number % 2)
    binned, exact, evidence = powers = spectra(t, y, dy)
    # The Bayes factor, averaged over a prior that is uniform in log period.
    mean_factor = np.average(np.expm1(evidence), weights=PERIODS)
    is_right = [
        abs(PERIODS[power.argmax()] / box.period - 1) < 1e-3 for power in powers
    ]
    return [1e3 * binned.max(), 1e3 * exact.max(), np.log(mean_factor)], is_right


def roc_area(signal, noise):
    return np.sort(noise).searchsorted(signal).mean() / len(noise)


def areas(signal, noise):
    return np.array([roc_area(*pair) for pair in zip(signal.T, noise.T, strict=True)])


def draw_spectra():
    t, y, dy, box = hd209458b()
    figure, axes = new_figure(2, size=(7, 4.5), sharex=True, sharey=True)
    for ax, name, power in zip(
        axes, ("BLS (astropy)", "SBLS"), spectra(t, y, dy), strict=False
    ):
        ax.plot(FREQUENCIES, 1e3 * power, color="0.25", linewidth=0.6)
        ax.plot(1 / box.period, 1.07e3 * power.max(), "v", color="tab:red")
        ax.set(title=name, ylabel="SR (mmag)")
    axes[1].set_xlabel("Frequency (1/d)")
    save_figure(figure, "paper_spectra")


def draw_detection(signal, noise):
    figure, axes = new_figure(2, 3, size=(10, 6))
    false_rates = np.linspace(0, 1, 201)
    true_rates = []
    for k, (ax, name) in enumerate(zip(axes[0], METHODS, strict=True)):
        bins = np.linspace(noise[:, k].min(), np.percentile(signal[:, k], 95), 40)
        ax.hist(
            [noise[:, k], signal[:, k]],
            bins,
            histtype="step",
            color=["0.6", "black"],
            label=["noise", "transit"],
        )
        ax.set(title=name, xlabel="log mean Bayes factor" if k == 2 else "SR (mmag)")
        thresholds = np.quantile(noise[:, k], 1 - false_rates)
        true_rates.append((signal[:, k] > thresholds[:, None]).mean(axis=1))
        axes[1, 0].plot(false_rates, true_rates[k], label=name)
        axes[1, 1].plot(false_rates, true_rates[k] - true_rates[0])
    axes[0, 0].set_ylabel("Curves")
    axes[0, 0].legend()
    axes[1, 0].set(xlabel="False positive rate", ylabel="True positive rate")
    axes[1, 1].set(xlabel="False positive rate", ylabel="Gain over BLS")
    axes[1, 2].set_axis_off()
    axes[1, 2].legend(*axes[1, 0].get_legend_handles_labels(), loc="center left")
    save_figure(figure, "paper_detection")


def report_detection(n_curves):
    trials = in_parallel(one_trial, range(2 * n_curves))
    statistics, is_right = map(np.array, zip(*trials, strict=True))
    signal, noise, is_right = statistics[1::2], statistics[::2], is_right[1::2]
    draw_detection(signal, noise)

    generator = np.random.default_rng(0)
    resampled = np.array(
        [
            areas(generator.choice(signal, n_curves), generator.choice(noise, n_curves))
            for _ in range(2000)
        ]
    )
    area = areas(signal, noise)

    def gain(k, over):
        low, high = np.percentile(resampled[:, k] - resampled[:, over], [2.5, 97.5])
        text = f"{area[k] - area[over]:+.4f} ({low:+.4f} to {high:+.4f})"
        return text if k > over else ""

    detected = (signal > np.quantile(noise, 0.95, axis=0)).mean(axis=0)
    write_table(
        "paper_detection",
        [
            "Statistic",
            "ROC area",
            "Gain over BLS",
            "Gain over SBLS's SR",
            "Detected",
            "Right period",
        ],
        [
            [
                name,
                f"{area[k]:.4f}",
                gain(k, 0),
                gain(k, 1),
                f"{detected[k]:.1%}",
                f"{is_right[:, k].mean():.1%}",
            ]
            for k, name in enumerate(METHODS)
        ],
        f"{n_curves} curves with a transit and {n_curves} without. Ranges are 95% paired\n"
        "bootstrap intervals. Detection is at 5% false alarms, and a\n"
        "period is right to within 0.1%.",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--curves", type=int, default=1000, help="of each kind")
    parser.add_argument(
        "--no-timing", action="store_true", help="leave out the run-time curve"
    )
    options = parser.parse_args()
    draw_spectra()
    report_detection(options.curves)
    if not options.no_timing:
        speed.main()
