import lal
import lalsimulation
import numpy as np
import pn_energy_and_flux as pn
import pytest
from scipy.integrate import quad
from support import phase_by_quadrature

from pycbc_chebyshev import normalized_flux
from pycbc_chebyshev.flux.kerr_orbit import lso_velocity
from pycbc_chebyshev.inspiral.finite_mass import TERMS, phase_coefficients
from pycbc_chebyshev.inspiral.kerr_phase import KerrBinary, KerrPhase
from pycbc_chebyshev.inspiral.spin_resummation import response_beyond_4pn

BINARIES = [(0.014, 0.0, 0.0), (0.1, 0.6, -0.8), (0.3, -0.9, 0.4), (0.5, 0.2, 0.95)]


def absorption(x2, spin1, spin2):
    return sum(-(x**3) * spin * (1 + 3 * spin**2) / 4 for x, spin in ((1 - x2, spin1), (x2, spin2)))


def energy_slope_over_flux(x2, spin1, spin2):
    """Through 4PN, with the horizons' share kept at its leading order only."""
    series = pn.multiply(pn.energy_slope(x2, spin1, spin2), pn.reciprocal(pn.flux(x2, spin1, spin2)))
    series[5, 0] -= absorption(x2, spin1, spin2)
    return series[:9]


def finite_mass_part(x2, spin1, spin2):
    return energy_slope_over_flux(x2, spin1, spin2) - energy_slope_over_flux(0, spin1, 0)


@pytest.mark.parametrize("binary", BINARIES)
def test_coefficients_follow_from_energy_balance(binary):
    """In y = v³, d²/dy² of v^(k-5) ln^j v must give back 40/9 v^(k-11) times the series for E'/F."""
    curvature = np.zeros((9, 3))
    for p, (k, j) in zip(phase_coefficients(*binary), TERMS, strict=True):
        for fewer_logs, factor in enumerate([(k - 5) * (k - 8), j * (2 * k - 13), j * (j - 1)][: j + 1]):
            curvature[k, j - fewer_logs] += p * factor / 40
    assert curvature == pytest.approx(finite_mass_part(*binary), rel=1e-10, abs=1e-10)


@pytest.mark.parametrize(("x2", "spin1", "spin2"), BINARIES)
def test_coefficients_against_lal(x2, spin1, spin2):
    def lal_series(fraction, first, second):
        series = lalsimulation.SimInspiralTaylorF2AlignedPhasing(
            1 - fraction, fraction, first, second, lal.CreateDict()
        )
        return np.array([series.v[:8], series.vlogv[:8]]).T / series.v[0]

    expected = lal_series(x2, spin1, spin2) - lal_series(1e-14, spin1, 0)
    # LAL has no absorption, and at 3.5PN only the terms linear in spin.
    expected[5, 1] += 40 / 3 * (absorption(x2, spin1, spin2) - absorption(0, spin1, 0))
    shared = TERMS[:5] if spin1 else TERMS[:6]
    ours = phase_coefficients(x2, spin1, spin2)[: len(shared)]
    assert ours == pytest.approx([expected[term] for term in shared], rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("spin", [-0.9, 0.0, 0.8])
def test_resummed_response_starts_beyond_4pn(spin):
    v = np.array([0.04, 0.02])
    before, after = response_beyond_4pn(v, spin)
    assert np.log2(before / after) == pytest.approx(9, abs=0.4)


@pytest.mark.parametrize("spin", [-0.95, -0.37, 0.0, 0.61, 0.95])
@pytest.mark.parametrize("y", [1e-5, 0.03, 0.8])
def test_phase_tends_to_the_teukolsky_one(spin, y):
    x2, v_lso = 1e-14, lso_velocity(spin)
    expected = phase_by_quadrature(lambda u: normalized_flux("ChebIMRI", u, spin=spin), v_lso * np.cbrt(y), spin, v_lso)
    assert x2 * KerrPhase(KerrBinary.of(x2, spin, 0.5)).value_and_slope(y)[0] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(("x2", "spin1", "spin2"), BINARIES)
def test_whole_phase_against_quadrature(x2, spin1, spin2):
    v_lso, v = lso_velocity(spin1), 0.17
    series = finite_mass_part(x2, spin1, spin2)

    def correction(u):
        change = pn.evaluate(series, u) - x2 * spin1 * response_beyond_4pn(u, spin1)
        return 5 / 16 * (u**3 - v**3) * u**-9 * change

    expected = phase_by_quadrature(lambda u: normalized_flux("ChebIMRI", u, spin=spin1), v, spin1, v_lso)
    expected += quad(correction, v, v_lso, epsrel=1e-12)[0]
    phase = KerrPhase(KerrBinary.of(x2, spin1, spin2))
    assert x2 * (1 - x2) * phase.value_and_slope((v / v_lso) ** 3)[0] == pytest.approx(expected, rel=1e-8)
    assert phase.value_and_slope(1.0) == pytest.approx((0, 0), abs=1e-8)
