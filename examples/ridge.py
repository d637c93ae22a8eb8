"""Print the [ridge] section that config/aligned.ini and config/precessing.ini need, from a rough guess of a binary.

The (2,2) mode's phase fixes two combinations of chirp mass, mass ratio and spin far better than the third. The slopes
of that ridge come from a linear regression of the phase's derivatives, weighted by the SNR² at each frequency. Its
bend and its twist are how two of those slopes change along it. All of them only speed up the sampler: any values give
the same prior, and so the same posterior.
"""

import argparse

import numpy as np
from numpy.typing import NDArray
from pycbc.conversions import mass1_from_mchirp_q, mass2_from_mchirp_q
from pycbc.psd import from_string
from pycbc.types import Array
from pycbc.waveform import get_fd_waveform_sequence

STEP, BEND_STEP, DELTA_F, HIGHEST_FREQUENCY = 1e-5, 0.03, 0.25, 1024
# The coordinates are the chirp mass squared, the two parallel spins and 1 / √q. Phase and time follow them.
MCHIRP2, SPIN1, SPIN2, ALONG, PHASE, TIME = range(6)
Floats = NDArray[np.float64]


def strain(point: Floats, frequencies: Floats) -> NDArray[np.complex128]:
    mchirp, q = point[MCHIRP2] ** 0.5, point[ALONG] ** -2
    binary = {"mass1": mass1_from_mchirp_q(mchirp, q), "mass2": mass2_from_mchirp_q(mchirp, q)}
    binary |= {"spin1z": point[SPIN1], "spin2z": point[SPIN2], "sample_points": Array(frequencies)}
    return get_fd_waveform_sequence(approximant="IMRCheb", **binary)[0].numpy()


def direction(point: Floats, moved: int, free: list[int], f: Floats, noise: Floats) -> Floats:
    """Return the step of 1 in one coordinate, with the steps in the free ones that best undo its change of phase."""
    signal = strain(point, f)
    slopes = [np.angle(strain(point + step, f) * signal.conj()) / STEP for step in STEP * np.eye(len(point))]
    columns = np.array([*slopes, np.ones_like(f), f]) * abs(signal) / np.sqrt(noise)
    columns /= (sizes := np.linalg.norm(columns, axis=1))[:, None]
    step, fitted = np.eye(len(columns))[moved], [*free, PHASE, TIME]
    step[fitted] = -np.linalg.lstsq(columns[fitted].T, columns[moved], rcond=None)[0] * sizes[moved] / sizes[fitted]
    return step[:PHASE]


def ridge(mchirp: float, q: float, spin: float, psd_model: str, f_lower: float) -> dict[str, float]:
    psd = from_string(psd_model, round(HIGHEST_FREQUENCY / DELTA_F), DELTA_F, f_lower)
    band = [each.numpy()[psd.numpy() > 0] for each in (psd.sample_frequencies, psd)]
    centre = np.array([mchirp**2, spin, 0, q**-0.5])
    along, secondary = (direction(centre, moved, [MCHIRP2, SPIN1], *band) for moved in (ALONG, SPIN2))
    # This step along the ridge makes the spin smaller, so that it stays within the model's range.
    step = BEND_STEP if spin * along[SPIN1] < 0 else -BEND_STEP
    further = centre + step * along
    across, further_across = (direction(point, SPIN1, [MCHIRP2], *band) for point in (centre, further))
    return {
        "mchirp": mchirp,
        "q": q,
        "spin": spin,
        "spin-along": along[SPIN1],
        "spin-by-secondary": secondary[SPIN1],
        "mchirp2-along": along[MCHIRP2],
        "mchirp2-bend": (direction(further, ALONG, [MCHIRP2, SPIN1], *band) - along)[MCHIRP2] / (2 * step),
        "mchirp2-across": across[MCHIRP2],
        "mchirp2-twist": (further_across - across)[MCHIRP2] / step,
        "mchirp2-by-secondary": secondary[MCHIRP2],
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mchirp", type=float, required=True, help="in the detector frame, in solar masses")
    parser.add_argument("--q", type=float, required=True, help="the mass ratio, 1 or more")
    parser.add_argument("--spin", type=float, default=0.0, help="the primary's, along the orbit's axis")
    parser.add_argument("--psd-model", default="aLIGOZeroDetHighPower")
    parser.add_argument("--low-frequency-cutoff", type=float, default=20.0)
    print("[ridge]")
    for name, value in ridge(*vars(parser.parse_args()).values()).items():
        print(f"{name} = {value:.4g}")
