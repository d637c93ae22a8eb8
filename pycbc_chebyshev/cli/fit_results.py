"""The results of `fit`, as rows of its CSV and as text."""

from typing import Any

from pycbc_chebyshev.cli.output import printable
from pycbc_chebyshev.common.names import SPINS
from pycbc_chebyshev.fitting.comparison import Comparison, Outcome

_SIGNAL = ("mass1", "mass2", *SPINS, "inclination")
_FIT = ("fitting_factor", "fit_mass1", "fit_mass2", "fit_spin", "chirp_mass_bias_percent", "match_at_true_masses")
_SETTINGS = ("signal_approximant", "signal_phase_order", "template_approximant", "template_phase_order", "band")
COLUMNS = ("row", *_SIGNAL, *_SETTINGS, *_FIT, "delta_f", "warnings", "error", "fit_coa_phase")


def as_row(index: int, comparison: Comparison, outcome: Outcome) -> dict[str, Any]:
    signal, template, fit = comparison.signal, comparison.template, outcome.fit
    settings = (signal["approximant"], signal["phase_order"], template["approximant"], template["phase_order"])
    cells = {
        "row": index,
        **{key: signal.get(key, 0.0) for key in _SIGNAL},
        **dict(zip(_SETTINGS, (*settings, comparison.band), strict=True)),
        "delta_f": outcome.delta_f,
        "warnings": "; ".join(outcome.warnings),
        "error": outcome.error,
    }
    if fit:
        values = (fit.value, fit.mass1, fit.mass2, fit.spin, outcome.chirp_mass_bias_percent, fit.centre_match)
        cells.update(zip(_FIT, values, strict=True), fit_coa_phase=fit.coa_phase)
    return {key: value if isinstance(value, int | float | str | None) else str(value) for key, value in cells.items()}


def as_text(rows: list[dict[str, Any]]) -> str:
    titles = (
        "mass1",
        "mass2",
        "fitting factor",
        "fit mass1",
        "fit mass2",
        "fit spin",
        "chirp-mass bias %",
        "match at true masses",
    )
    widths = [max(len(title), 9) for title in titles]
    lines = ["  ".join(["row", *(title.rjust(width) for title, width in zip(titles, widths, strict=True))])]
    for row in rows:
        if row["error"]:
            lines.append(f"{row['row']:3}  failed: {printable(row['error'])}")
            continue
        columns = zip(
            ("mass1", "mass2", *_FIT), widths, (".6g", ".6g", ".5f", ".6g", ".6g", ".4f", ".4f", ".5f"), strict=True
        )
        lines.append(
            "  ".join([f"{row['row']:3}", *(f"{float(row[key]):{width}{form}}" for key, width, form in columns)])
        )
    return "\n".join(lines)
