import csv

import pytest

from pycbc_chebyshev.study import tables
from pycbc_chebyshev.study.published import published_fit


def test_truncation_errors():
    header, *rows = tables.truncation_errors()
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    # By the paper's own formula. Its Table I misprints this row.
    assert columns["pn_error"] == pytest.approx([0.434, 0.603, 0.192, 0.127, 0.284, 0.170, 0.0281], rel=4e-3)
    for name in ("chebyshev_error", "chebyshev_total_error"):
        assert columns[name] == pytest.approx(columns[f"published_{name}"], rel=0.03)


def test_published_values_are_the_papers(public_data):
    with public_data("../paper/published_fitting_factors.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if row["fitting_factor"]]
    assert len(rows) == 69
    for row in rows:
        ours = published_fit(float(row["mass1"]), float(row["mass2"]), row["approximant"], int(row["phase_order"]))
        assert ours == (float(row["fitting_factor"]), float(row["chirp_mass_error_percent"]))
