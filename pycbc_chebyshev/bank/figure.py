"""The templates of a bank, and the matches that random signals find among them."""

import io

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from pycbc_chebyshev.bank.placement import Bank


def draw(bank: Bank, minimal_match: float, file_format: str) -> bytes:
    figure = Figure(figsize=(10, 4), dpi=150, layout="constrained")
    templates, matches = figure.subplots(1, 2, width_ratios=(5, 4))
    mass1, mass2 = bank.templates["mass1"], bank.templates["mass2"]
    size = float(np.clip(2e4 / len(mass1), 0.3, 16))
    spin = bank.templates.get("spin1z")
    colours = {"color": "C0"} if spin is None else {"c": spin, "cmap": "viridis"}
    dots = templates.scatter(mass1, mass2, size, linewidths=0, rasterized=True, **colours)
    if spin is not None:
        figure.colorbar(dots, label=r"$\chi_1$")
    templates.set(xlabel=r"$m_1$ [$M_\odot$]", ylabel=r"$m_2$ [$M_\odot$]", title=f"{len(mass1):,} templates")
    for axis, set_scale, masses in (
        (templates.xaxis, templates.set_xscale, mass1),
        (templates.yaxis, templates.set_yscale, mass2),
    ):
        if masses.max() > 10 * masses.min():
            set_scale("log")
            axis.set_major_formatter(LogFormatter())

    ordered = np.sort(bank.matches)
    matches.step(ordered, 100 * np.arange(1, len(ordered) + 1) / max(len(ordered), 1), where="post")
    matches.axvline(minimal_match, color="0.5", linestyle="--", label="Minimal match")
    matches.set(xlabel="Best match in the bank", ylabel="Signals at or below it [%]", yscale="log")
    matches.set_title(f"{len(ordered):,} random signals")
    matches.legend(frameon=False, loc="lower right")
    content = io.BytesIO()
    figure.savefig(content, format=file_format)
    return content.getvalue()
