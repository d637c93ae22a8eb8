"""Measure an inclined, spinning binary with IMRChebHM and pycbc_inference, in simulated EURO noise."""

import json

import h5py
import numpy as np
from pycbc.conversions import mchirp_from_mass1_mass2
from pycbc_programs import draw_injections, parse_options, run, uniform_prior, write_config

options = parse_options(__doc__, "inference")
folder = options.output_dir

TRUTH = {"mass1": 80.0, "mass2": 8.0, "spin1z": 0.4, "inclination": 1.0}
TIME, DISTANCE, F_LOWER = 1_000_000_100, 1500.0, 20
FIXED = {"approximant": "IMRChebHM", "ra": 2.9, "dec": 0.8, "polarization": 0.3, "ell_max": 4}
mchirp = float(mchirp_from_mass1_mass2(TRUTH["mass1"], TRUTH["mass2"]))

injected = {**FIXED, **TRUTH, "f_lower": F_LOWER - 1, "tc": TIME, "distance": DISTANCE}
draw_injections(folder, "injection.hdf", uniform_prior({"coa_phase": (0, 6.28)}, injected), 1)

prior = uniform_prior(
    {
        "mchirp": (0.96 * mchirp, 1.04 * mchirp),
        "q": (8, 12),
        "spin1z": (0.25, 0.55),
        "inclination": (0.3, 1.5),
        "coa_phase": (0, 2 * np.pi),
        "tc": (TIME - 0.01, TIME + 0.01),
        "distance": (750, 2500),
    },
    {**FIXED, "f_lower": F_LOWER},
)
write_config(
    folder / "inference.ini",
    {
        **prior,
        "waveform_transforms-mass1+mass2": {"name": "mchirp_q_to_mass1_mass2"},
        # The `relative` and `marginalized_phase` models assume one harmonic, and would be wrong here.
        "model": {"name": "gaussian_noise", "low-frequency-cutoff": F_LOWER},
        "data": {
            "instruments": "H1",
            "trigger-time": TIME,
            "analysis-start-time": -6,
            "analysis-end-time": 2,
            "sample-rate": 512,
            "channel-name": "H1:FAKE",
            "fake-strain": "H1:EURO",
            "fake-strain-seed": "H1:1",
            "fake-strain-flow": 8,
            "fake-strain-sample-rate": 512,
            "injection-file": "injection.hdf",
            "strain-high-pass": 10,
            "pad-data": 8,
            "psd-model": "H1:EURO",
            "psd-inverse-length": 1,
        },
        "sampler": {"name": "dynesty", "nlive": 60 if options.small else 500, "dlogz": 1, "sample": "rwalk"},
    },
)
for old in folder.glob("samples.hdf*"):
    old.unlink()
run(folder, "pycbc_inference --config-files inference.ini --output-file samples.hdf --seed 1")
run(
    folder,
    """pycbc_inference_extract_samples --input-file samples.hdf --output-file posterior.hdf --force --parameters
       'mass1_from_mchirp_q(mchirp, q):mass1' 'mass2_from_mchirp_q(mchirp, q):mass2' spin1z inclination""",
)
expected = " ".join(f"{name}:{value}" for name, value in TRUTH.items())
run(
    folder,
    f"""pycbc_inference_plot_posterior --input-file posterior.hdf --output-file corner.png --plot-scatter
        --plot-marginal --parameters {" ".join(TRUTH)} --expected-parameters {expected}
        --expected-parameters-color red""",
)

with h5py.File(folder / "posterior.hdf") as file:
    intervals = {name: np.percentile(file["samples"][name][:], [0.5, 99.5]).tolist() for name in TRUTH}
(folder / "summary.json").write_text(json.dumps({"injected": TRUTH, "intervals": intervals}, indent=2))
for name, (low, high) in intervals.items():
    print(f"{name}: injected {TRUTH[name]}, 99 % interval {low:.3f} to {high:.3f}")
