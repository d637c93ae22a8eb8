"""Measure both masses of a signal in simulated EURO noise, with pycbc_inference and its `relative` model."""

import json

import h5py
import numpy as np
from pycbc.conversions import mchirp_from_mass1_mass2
from pycbc_programs import draw_injections, parse_options, run, uniform_prior, write_config

options = parse_options(__doc__, "inference")
folder = options.output_dir

TRUTH = {"mass1": 50.0, "mass2": 1.4}
TIME, DISTANCE, F_LOWER = 1_000_000_100, 300.0, 15
VIEW = {"ra": 2.9, "dec": 0.8, "inclination": 0.5, "polarization": 0.3}
mchirp, q = float(mchirp_from_mass1_mass2(**TRUTH)), TRUTH["mass1"] / TRUTH["mass2"]

injected = {"approximant": "TestMassExact", "f_lower": F_LOWER - 1, "taper": "start", "tc": TIME, **TRUTH, **VIEW}
draw_injections(folder, "injection.hdf", uniform_prior({"coa_phase": (0, 6.28)}, {**injected, "distance": DISTANCE}), 1)

prior = uniform_prior(
    {
        "mchirp": (0.995 * mchirp, 1.005 * mchirp),
        "q": (0.95 * q, 1.05 * q),
        "tc": (TIME - 0.05, TIME + 0.05),
        "distance": (100, 600),
    },
    {"approximant": "TestMassCheb", "f_lower": F_LOWER, **VIEW},
)
write_config(
    folder / "inference.ini",
    {
        **prior,
        "waveform_transforms-mass1+mass2": {"name": "mchirp_q_to_mass1_mass2"},
        "model": {
            "name": "relative",
            "low-frequency-cutoff": F_LOWER,
            # Relative binning needs a smooth ratio of waveforms, so stop below the heaviest template's end, 83 Hz.
            "high-frequency-cutoff": 80,
            "epsilon": 0.1,
            **{f"{name}_ref": value for name, value in {**TRUTH, "tc": TIME, "distance": DISTANCE}.items()},
        },
        "data": {
            "instruments": "H1",
            "trigger-time": TIME,
            "analysis-start-time": -56,
            "analysis-end-time": 4,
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
            "psd-inverse-length": 4,
        },
        "sampler": {"name": "dynesty", "nlive": 100 if options.small else 500, "dlogz": 0.5},
    },
)
for old in folder.glob("samples.hdf*"):
    old.unlink()
run(folder, "pycbc_inference --config-files inference.ini --output-file samples.hdf --seed 1")
run(
    folder,
    """pycbc_inference_extract_samples --input-file samples.hdf --output-file posterior.hdf --force --parameters
       'mass1_from_mchirp_q(mchirp, q):mass1' 'mass2_from_mchirp_q(mchirp, q):mass2' mchirp distance""",
)
run(
    folder,
    f"""pycbc_inference_plot_posterior --input-file posterior.hdf --output-file corner.png --plot-scatter
        --plot-marginal --parameters mass1 mass2 distance --expected-parameters-color red
        --expected-parameters mass1:{TRUTH["mass1"]} mass2:{TRUTH["mass2"]} distance:{DISTANCE}""",
)

with h5py.File(folder / "posterior.hdf") as file:
    intervals = {name: np.percentile(file["samples"][name][:], [5, 95]).tolist() for name in TRUTH}
(folder / "summary.json").write_text(json.dumps({"injected": TRUTH, "intervals": intervals}, indent=2))
for name, (low, high) in intervals.items():
    print(f"{name}: injected {TRUTH[name]}, 90 % interval {low:.4f} to {high:.4f}")
