"""Results printed in E. K. Porter, arXiv:gr-qc/0510121, kept only to be shown beside ours."""

_Row = tuple[float | None, ...]
_FIRST_ORDER = 4
_SMALLER_MASS = 1.4
# Appendix D, by larger mass and family, for orders 4 to 11.
_FITTING_FACTORS: dict[tuple[float, str], _Row] = {
    (100, "TestMassPN"): (0.9614, 0.866, 0.973, 0.9975, 0.9843, 0.999, 0.996, 0.9969),
    (100, "TestMassPade"): (0.9895, 0.995, 0.9969, 0.998, 0.9969, 0.9967, None, 0.9999),
    (100, "TestMassCheb"): (0.9998, 0.9995, 0.9992, 0.9993, 0.9993, 0.9993, 0.9993, 0.9993),
    (50, "TestMassPN"): (0.974, 0.602, 0.9899, 0.9955, 0.9914, 0.9984, 0.9957, 0.9927),
    (50, "TestMassPade"): (0.9863, 0.996, 0.9985, 0.9989, 0.9979, 0.9981, None, 0.9995),
    (50, "TestMassCheb"): (0.9949, 0.998, 0.9986, 0.9984, 0.9984, 0.9985, 0.9985, 0.9919),
    (20, "TestMassPN"): (0.9436, 0.649, 0.9823, 0.9958, 0.9868, 0.9821, 0.982, 0.9999),
    (20, "TestMassPade"): (0.9815, 0.9864, 0.9868, 0.9917, 0.9843, 0.9891, None, 1.0),
    (20, "TestMassCheb"): (0.9894, 0.9929, 0.9985, 0.9995, 0.9998, 0.9998, 0.9998, 0.9998),
}
_CHIRP_MASS_ERRORS_PERCENT: dict[tuple[float, str], _Row] = {
    (100, "TestMassPN"): (0.473, 1.62, 0.585, 0.111, 0.187, 0.136, 0.075, 0.115),
    (100, "TestMassPade"): (0.422, 0.225, 0.043, 0.207, 0.031, 0.059, None, 0.004),
    (100, "TestMassCheb"): (0.24, 0.012, 0.004, 0.004, 0.004, 0.004, 0.004, 0.004),
    (50, "TestMassPN"): (0.37, 2.57, 0.002, 0.095, 0.173, 0.107, 0.063, 0.079),
    (50, "TestMassPade"): (0.083, 0.025, 0.039, 0.211, 0.031, 0.047, None, 0.0),
    (50, "TestMassCheb"): (0.065, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),
    (20, "TestMassPN"): (0.122, 0.072, 0.045, 0.0, 0.052, 0.023, 0.0, 0.0),
    (20, "TestMassPade"): (0.035, 0.01, 0.03, 0.011, 0.009, 0.03, None, 0.0),
    (20, "TestMassCheb"): (0.023, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),
}
# Table I, for orders 5 to 11: the PN and Chebyshev truncation errors, then their totals.
TRUNCATION_ERRORS = (
    (0.43, 0.47, 0.078, 0.054, 0.17, 0.14, 0.28),
    (9.9e-4, 1.8e-4, 7.6e-5, 2.6e-5, 5e-6, 8.5e-7, 7.1e-8),
    (1.37, 0.94, 0.47, 0.39, 0.34, 0.17, 0.28),
    (1.3e-3, 2.9e-4, 1.1e-4, 3.2e-5, 5.9e-6, 9.2e-7, 7.1e-8),
)


def published_fit(mass1: float, mass2: float, approximant: str, order: int) -> tuple[float | None, float | None]:
    """Return the fitting factor and the chirp-mass error in per cent, each None if the paper has none."""
    key = (max(mass1, mass2), approximant)
    if min(mass1, mass2) != _SMALLER_MASS or key not in _FITTING_FACTORS or order < _FIRST_ORDER:
        return None, None
    return _FITTING_FACTORS[key][order - _FIRST_ORDER], _CHIRP_MASS_ERRORS_PERCENT[key][order - _FIRST_ORDER]
