"""The likelihood of real events, for the tests and the benchmarks."""

import numpy as np
from posteriors import merge_config
from pycbc.inference.models import read_from_config
from real_strain import write_frames, write_psds
from scipy.optimize import minimize

FIVE_MODES = "22 21 33 32 44 2-2 2-1 3-3 3-2 4-4"
# The time, a first guess of chirp mass, mass ratio and spin, and the cut-offs.
EVENTS = {
    "GW190814": (1249852257.01, (6.41, 9.0, 0.0), "H1:25 L1:30 V1:25"),
    "GW190412": (1239082262.16, (15.25, 3.6, 0.3), "H1:20 L1:20"),
}
_STEPS = {"mchirp": 0.004, "q": 0.2, "spin1z": 0.02, "inclination": 0.1, "tc": 2e-4, "distance": 20.0}
_STEPS |= {"ra": 0.02, "dec": 0.02, "polarization": 0.1, "coa_phase": 0.1}


def model_of(data, event, folder, approximant, modes=None, **options):
    """Its variables are mchirp, q, spin1z and the extrinsic ones that the options do not marginalise."""
    time, (mchirp, q, _), cut_offs = EVENTS[event]
    frames, psds = write_frames(data, event, folder), write_psds(data, event, folder)
    files, channels = ([word for word in frames if word.endswith(end)] for end in (".gwf", "STRAIN"))
    ranges = {
        "mchirp": (0.96 * mchirp, 1.04 * mchirp),
        "q": (q / 2.5, q * 1.7),
        "spin1z": (-0.8, 0.8),
        "distance": (50, 2e3),
    }
    changes = {
        f"prior-{name}": {"name": "uniform", f"min-{name}": low, f"max-{name}": high}
        for name, (low, high) in ranges.items()
    }
    changes["prior-distance"]["name"] = "uniform_radius"
    changes |= {
        "variable_params": dict.fromkeys([*ranges, "inclination"], ""),
        "prior-inclination": {"name": "sin_angle"},
        "event": {"earliest-tc": time - 0.1, "latest-tc": time + 0.1},
    }
    changes["data"] = {
        "frame-files": " ".join(files),
        "channel-name": " ".join(channels),
        "psd-file": " ".join(psds[1:]),
    }
    changes["data"] |= {"trigger-time": int(time), "instruments": " ".join(name[:2] for name in files)}
    changes["static_params"] = {"approximant": approximant, "f_lower": cut_offs[3:5]} | (
        {"mode_array": modes} if modes else {}
    )
    changes["model"] = {"low-frequency-cutoff": cut_offs, **options}
    changes["waveform_transforms-mass1+mass2"] = {"name": "mchirp_q_to_mass1_mass2"}
    config = merge_config(folder, ["extrinsic", "gw190814"], changes)
    if "marginalize_vector_params" not in options:
        config.remove_option("model", "marginalize_distance")
    return read_from_config(config)


def highest_loglr(data, event, folder, approximant, *, with_spin):
    """Climb the marginalised likelihood from either side of the orbit, and then gaussian_noise from its best sample."""
    angles = "tc, ra, dec, polarization, coa_phase"
    smooth = model_of(data, event, folder, approximant, FIVE_MODES, marginalize_vector_params=angles)
    exact = model_of(data, event, folder, approximant, FIVE_MODES, name="gaussian_noise")
    held, heights = {} if with_spin else {"spin1z": 0.0}, []
    for inclination in 0.8, 2.35:
        guess = dict(zip(_STEPS, (*EVENTS[event][1], inclination), strict=False))
        binary = _climb(smooth, {name: value for name, value in guess.items() if name not in held}, held, 70)
        best = {name: smooth.current_stats[f"maxl_{name}"] for name in _STEPS if name not in guess}
        _climb(exact, _climb(exact, binary | best, held, 700), held, 700)
        heights.append(exact.loglr)
    return max(heights)


def _climb(model, start, held, calls):
    """Leave the model at the best point that it finds, and return that."""

    def point(x):
        return {name: value + _STEPS[name] * step for (name, value), step in zip(start.items(), x, strict=True)}

    def depth(x):
        model.update(**point(x), **held)
        return -model.loglr

    simplex = np.vstack([np.zeros(len(start)), np.eye(len(start))])
    found = minimize(
        depth, simplex[0], method="Nelder-Mead", options={"initial_simplex": simplex, "maxfev": calls, "adaptive": True}
    )
    depth(found.x)
    return point(found.x)
