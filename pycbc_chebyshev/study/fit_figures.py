"""The paper's figures 6 to 8: fitting factor and chirp-mass error by order, for one system."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pycbc_chebyshev.fitting.overlap import BANDS
from pycbc_chebyshev.study.cells import Results, System
from pycbc_chebyshev.study.style import FAMILY_STYLES, legend_above, new_figure, pn_label

_TITLES = {"own": "each over its own band", "common": "common band"}
# The search resolves no finer than this.
_NINES = 6
_SMALLEST_ERROR_PERCENT = 1e-3


def fits_by_order(results: Results, system: System) -> Figure:
    figure, panels = new_figure(2, 2, 8, 6, sharex=True, sharey="row")
    orders = sorted({cell.order for cell in results})
    for band, upper, lower in zip(BANDS, panels[:2], panels[2:], strict=True):
        for approximant, style in FAMILY_STYLES.items():
            row = {
                cell.order: outcome
                for cell, outcome in results.items()
                if (cell.mass1, cell.mass2, cell.approximant, cell.band) == (*system, approximant, band)
            }
            # NaN breaks the line at a singular order.
            mismatches = [max(1 - o.fit.value, 10.0**-_NINES) if o.fit else math.nan for o in row.values()]
            biases = [o.chirp_mass_bias_percent for o in row.values()]
            errors = [math.nan if bias is None else max(abs(bias), _SMALLEST_ERROR_PERCENT) for bias in biases]
            upper.semilogy(list(row), mismatches, **style)
            lower.semilogy(list(row), errors, **style)
            for order in (order for order, outcome in row.items() if not outcome.fit):
                for panel in (upper, lower):
                    label = f"{style['label']} singular"
                    panel.axvline(order, color=style["color"], linewidth=9, alpha=0.2, zorder=0, label=label)
        upper.set_title(f"${system[0]:g} + {system[1]:g}\\,M_\\odot$, {_TITLES[band]}", fontsize="medium")
        lower.set_xticks(orders, [pn_label(order) for order in orders])
        lower.set_xlabel("PN order")
    _label_axes(panels[0], panels[2])
    figure.align_ylabels()
    legend_above(figure)
    return figure


def _label_axes(upper: Axes, lower: Axes) -> None:
    """The upper axis is logarithmic in 1 - FF, with the better fits on top."""
    nines = range(1, _NINES + 1)
    labels = [f"{'≥' * (n == _NINES)}{1 - 10.0**-n:.{n}f}" for n in nines]
    upper.set_yticks([0.5, *(10.0**-n for n in nines)], ["0.5", *labels])
    upper.set_yticks([], minor=True)
    upper.set(ylim=(1, 0.5 * 10.0**-_NINES), ylabel="Fitting factor")
    lower.set_yticks(
        [_SMALLEST_ERROR_PERCENT, 0.01, 0.1, 1, 10], [f"≤{_SMALLEST_ERROR_PERCENT:g}", "0.01", "0.1", "1", "10"]
    )
    lower.set(ylim=(0.6 * _SMALLEST_ERROR_PERCENT, None), ylabel="Chirp-mass error [%]")
