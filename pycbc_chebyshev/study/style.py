"""How every figure looks. Marker and dashes tell the families apart in grey too."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

FAMILY_STYLES: dict[str, dict[str, Any]] = {
    "TestMassPN": {"label": "PN", "color": "#E69F00", "marker": "s", "linestyle": ":"},
    "TestMassPade": {"label": "Padé", "color": "#3D8FC7", "marker": "^", "linestyle": "--"},
    "TestMassCheb": {"label": "Chebyshev", "color": "black", "marker": "o", "linestyle": "-"},
}
# For curves that are not families.
DASHES: list[Any] = ["-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5))]
COLOURS = ["#332288", "#117733", "#CC6677", "#882255", "#777777"]


def new_figure(rows: int, columns: int, width: float, height: float, **sharing: Any) -> tuple[Figure, list[Axes]]:
    """Return a figure that needs no display, and its panels row by row."""
    figure = Figure(figsize=(width, height), dpi=200, layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for panel in panels:
        panel.grid(color="0.9", linewidth=0.6)
        panel.tick_params(direction="in", which="both", top=True, right=True)
    return figure, panels


def legend_above(figure: Figure, columns: int | None = None) -> None:
    entries = {
        label: handle for panel in figure.axes for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    families = {style["label"] for style in FAMILY_STYLES.values()}
    labels = sorted(entries, key=lambda label: label not in families)
    figure.legend(
        [entries[label] for label in labels],
        labels,
        loc="outside upper center",
        ncols=columns or len(entries),
        frameon=False,
    )


def pn_label(order: int) -> str:
    return f"{order / 2:g}"
