"""The modes of ChebIMRIHM, read back out of the waveform, against Teukolsky solutions and PN theory."""

import lal
import lalsimulation
import numpy as np
import pytest
import references
from scipy.interpolate import CubicSpline
from support import at_points, direct_solutions, frequency, kerr_energy_slope

from pycbc_chebyshev import normalized_flux

MODES = [(ell, m) for ell in range(2, 6) for m in range(1, ell + 1)]
TEST_MASS = {"mass1": 3e6, "mass2": 1.0}


def modes_at(v, mass1, mass2, **spins):
    """Return h_lm on the orbit at v, times one real factor and a turn of the orbit, both common to all modes."""
    modes = {}
    for ell, m in MODES:
        keywords = {"mass1": mass1, "mass2": mass2, "inclination": 0.9, "mode_array": [(ell, m)], **spins}
        plus = at_points("ChebIMRIHM", m / 2 * frequency(v, mass1, mass2), **keywords)[0, 0]
        view = -(1j**m) * lal.SpinWeightedSphericalHarmonic(0.9, 0, -2, ell, m) / 2
        modes[ell, m] = np.conj(plus / view * np.sqrt(m / 2) * np.exp(-1j * np.pi / 4))
    return modes


def aligned(modes, reference):
    """Scale and turn `modes` so that (2,2) equals the reference's, and (3,3) is on its side."""
    ratio = reference[2, 2] / modes[2, 2]
    turn = np.sqrt(ratio / abs(ratio))
    turn *= np.sign((reference[3, 3] / modes[3, 3] / turn**3).real)
    return {(ell, m): h * abs(ratio) * turn**m for (ell, m), h in modes.items()}


def lal_pn_modes(v, mass1, mass2):
    series = [lal.CreateREAL8TimeSeries("", 0, 0, 1, lal.DimensionlessUnit, 1) for _ in range(2)]
    series[0].data.data[:], series[1].data.data[:] = v, 0

    def mode(ell, m, order):
        function = getattr(lalsimulation, f"SimInspiralPNMode{ell}{m}")
        return function(*series, 1.0, mass1 * lal.MSUN_SI, mass2 * lal.MSUN_SI, 1.0, order).data.data[0]

    modes = {(ell, m): mode(ell, m, -1) for ell, m in MODES}
    # In lalsuite 8.0.2 the 1PN term of these three has the wrong sign, as the Teukolsky solutions show.
    for m, leading in ((2, 2), (3, 3), (4, 2)):
        newtonian = mode(4, m, leading)
        modes[4, m] = newtonian * (1 - abs(mode(4, m, leading + 2) / newtonian - 1))
    return modes


def stationary_phase_factor(v, spin, mass1, mass2):
    """η M / D times √(π / φ̈), at 1 Mpc, for a test mass."""
    mass, eta = (mass1 + mass2) * lal.MTSUN_SI, mass1 * mass2 / (mass1 + mass2) ** 2
    v_rate = -eta * 32 / 5 * v**10 * normalized_flux("ChebIMRI", v, spin=spin) / kerr_energy_slope(v, spin)
    return eta * mass**2 * lal.C_SI / (1e6 * lal.PC_SI) * np.sqrt(np.pi / (3 * v**2 * v_rate))


@pytest.mark.parametrize("orbit", direct_solutions(), ids=lambda orbit: str(orbit["spin"]))
def test_against_direct_solutions_off_the_grid(orbit):
    # pybhpt's polarisation basis is a quarter turn from LAL's.
    direct = {(ell, m): -complex(real, imag) for ell, m, real, imag in orbit["modes"]}
    ours = aligned(modes_at(orbit["v"], **TEST_MASS, spin1z=orbit["spin"]), direct)
    assert max(abs(ours[mode] - direct[mode]) for mode in MODES) < (1e-5 if orbit["spin"] <= 0.95 else 1e-4) * abs(
        direct[2, 2]
    )


@pytest.mark.parametrize("orbit", direct_solutions(), ids=lambda orbit: str(orbit["spin"]))
def test_size_follows_from_the_true_chirp_rate(orbit):
    masses = {"mass1": 1e9, "mass2": 1.0}
    direct = next(abs(complex(real, imag)) for ell, m, real, imag in orbit["modes"] if (ell, m) == (2, 2))
    ours = abs(modes_at(orbit["v"], **masses, spin1z=orbit["spin"])[2, 2])
    assert ours / stationary_phase_factor(orbit["v"], orbit["spin"], **masses) == pytest.approx(direct, rel=1e-5)


@pytest.mark.parametrize(("v", "spin"), [(0.05, 0.0), (0.1, -0.8), (0.2, 0.0), (0.3, 0.0)])
def test_summed_power_is_the_flux(v, spin):
    factor = stationary_phase_factor(v, spin, **TEST_MASS)
    modes = modes_at(v, **TEST_MASS, spin1z=spin)
    power = sum(abs(m * v**3 * h / factor) ** 2 for (_, m), h in modes.items()) / (8 * np.pi) / (32 / 5 * v**10)
    expected = normalized_flux("ChebIMRI", v, spin=spin) + spin * (1 + 3 * spin**2) / 4 * v**5
    # What is missing is l = 6 and up, and the rest of the horizon's share.
    assert -25 * v**8 - 5e-6 < power - expected < 5e-6


@pytest.mark.parametrize("mass1", [1.5, 4.0, 30.0])
def test_dependence_on_the_mass_ratio_against_lal_pn_modes(mass1):
    """Each mode's size over that at another mass ratio. The 1PN terms are of order v²."""
    v = 0.01
    ours, theirs = ([source(v, mass, 1.0) for mass in (mass1, 100.0)] for source in (modes_at, lal_pn_modes))
    for mode in MODES:
        sizes = [abs(a[mode] / a[2, 2] * b[2, 2] / b[mode]) for a, b in (ours, theirs)]
        assert sizes[0] == pytest.approx(sizes[1], rel=0.01 * v**2), mode


@pytest.mark.parametrize("mass1", [1.5, 10.0])
def test_as_complex_numbers_against_lal_pn_modes(mass1):
    theirs = lal_pn_modes(0.015, mass1, 1.0)
    ours = aligned(modes_at(0.015, mass1, 1.0), theirs)
    # LAL's (4,3) and (5,3) are off the Teukolsky solutions, and off its own PN polarisations, by constant factors.
    assert max(abs(ours[mode] / theirs[mode] - 1) for mode in set(MODES) - {(4, 3), (5, 3)}) < 1e-3


def test_odd_m_vanishes_for_equal_masses_and_spins_only():
    equal, unequal = (modes_at(0.25, 10, 10, spin1z=0.5, spin2z=spin2) for spin2 in (0.5, -0.5))
    assert [mode for mode in MODES if equal[mode] == 0] == [(ell, m) for ell, m in MODES if m % 2]
    assert abs(unequal[2, 1] / unequal[2, 2]) == pytest.approx(0.25**2 / 4, rel=0.2)


def second_order_mode(folder, mode, r, eta):
    """|h_lm| / η of the second-order self-force model, without spin: Wardell et al., arXiv:2112.12265."""
    m = mode[1]

    def over_frequency_squared(name):
        radii, amplitude = references.self_force_amplitude(folder / name, mode)
        return CubicSpline(radii, 2 * amplitude * radii**3 / m**2)

    first, second = over_frequency_squared("amp1_schw.txt"), over_frequency_squared("amp2_schw.txt")
    h0 = -first(r)
    h1 = h0 + second(r) - 2 * r / 3 * (1 - 1 / np.sqrt(r * (r - 3))) * first(r, 1)
    return abs(np.sqrt(1 - 4 * eta) * (h0 + eta * (h1 + 2 * h0)) if m % 2 else h0 + eta * h1)


@pytest.mark.parametrize("mode", [(2, 1), (3, 3), (3, 2), (4, 4)], ids=str)
@pytest.mark.parametrize(("r", "tolerance"), [(7.0, 0.2), (10.0, 0.08), (20.0, 0.02)])
def test_first_order_in_the_mass_ratio_against_the_second_order_self_force(public_data, mode, r, tolerance):
    """The slope in η of each mode's size over that of (2,2)."""
    folder, slopes = public_data("selfforce"), []
    for q in (1e3, 1e6):
        eta, ours = q / (1 + q) ** 2, modes_at(r**-0.5, q, 1.0)
        theirs = second_order_mode(folder, mode, r, eta) / second_order_mode(folder, (2, 2), r, eta)
        slopes.append(np.log(abs(ours[mode] / ours[2, 2]) / theirs) / 1e-3)
    assert abs(slopes[0] - slopes[1]) < tolerance
