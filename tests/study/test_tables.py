import pytest

from pycbc_chebyshev.study import tables


def test_truncation_errors():
    header, *rows = tables.truncation_errors()
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    # By the paper's own formula. Its Table I misprints this row.
    assert columns["pn_error"] == pytest.approx([0.434, 0.603, 0.192, 0.127, 0.284, 0.170, 0.0281], rel=4e-3)
    for name in ("chebyshev_error", "chebyshev_total_error"):
        assert columns[name] == pytest.approx(columns[f"published_{name}"], rel=0.03)
