"""Measure a binary like GW190814, with a tilted spin, by IMRChebPHM and pycbc_inference.

The data hold no noise unless --noise-seed is given, so the likelihood must peak at the true values.
"""

import json

import h5py
import numpy as np
from pycbc.conversions import mchirp_from_mass1_mass2
from pycbc.detector import Detector
from pycbc_programs import draw_injections, parse_options, run, uniform_prior, write_config

options = parse_options(__doc__, "inference", seed=1, noise_seed=0, nprocesses=2, model="chebyshev_multiband")
folder = options.output_dir

MASS1, MASS2, TIME = 23.0, 2.6, 1_000_000_000
F_LOWER, SECONDS = (50, 8) if options.small else (20, 128)
MCHIRP = float(mchirp_from_mass1_mass2(MASS1, MASS2))
# Each has its true value, then the ends of its prior. The spin's azimuth is counted from the line of sight.
PARAMETERS = {
    "mchirp": (MCHIRP, MCHIRP - 0.05, MCHIRP + 0.05),
    "q": (MASS1 / MASS2, 6, 12),
    "spin1z": (0.2, -0.05, 0.45),
    "spin1_across": (0.4, 0.1, 0.7),
    "spin1_azimuth": (2.0, 0, 2 * np.pi),
    "inclination": (0.9, 0, np.pi / 2),
    "coa_phase": (2.5, 0, 2 * np.pi),
    "polarization": (0.7, 0, np.pi / 2),
    "ra": (2.9, 2.6, 3.2),
    "dec": (0.8, 0.5, 1.1),
    "delta_tc": (0.0, -0.01, 0.01),
    "distance": (190.0, 80, 400),
}
FREE = ("mchirp", "spin1_across", "inclination", "distance") if options.small else tuple(PARAMETERS)
# The phase and the azimuth are least correlated with the masses where the signal is loudest, so f_ref is there.
FIXED = {"approximant": "IMRChebPHM", "mode_array": "22 21 33 44", "f_ref": 60}
AZIMUTH = "spin1_azimuth + pi / 2 - coa_phase"
TRANSFORMS = {
    "waveform_transforms-mass1+mass2": {"name": "mchirp_q_to_mass1_mass2"},
    "waveform_transforms-spin1x+spin1y+tc": {
        "name": "custom",
        "inputs": "spin1_across, spin1_azimuth, coa_phase, delta_tc",
        "spin1x": f"spin1_across * cos({AZIMUTH})",
        "spin1y": f"spin1_across * sin({AZIMUTH})",
        "tc": f"{TIME} + delta_tc",
    },
}
DETECTORS = {"H1": "aLIGOZeroDetHighPower", "L1": "aLIGOZeroDetHighPower", "V1": "AdvVirgo"}
NOISE = " ".join(f"{name}:{curve}" for name, curve in DETECTORS.items())

truth = {name: values[0] for name, values in PARAMETERS.items()}
azimuth = truth["spin1_azimuth"] + np.pi / 2 - truth["coa_phase"]
injected = {
    name: truth[name] for name in ("spin1z", "inclination", "coa_phase", "polarization", "ra", "dec", "distance")
}
injected |= {"spin1x": truth["spin1_across"] * np.cos(azimuth), "spin1y": truth["spin1_across"] * np.sin(azimuth)}
injected |= {**FIXED, "mass1": MASS1, "mass2": MASS2, "f_lower": F_LOWER - 1}
# An injection's tc is at the Earth's centre.
injected |= {"tc": TIME - Detector("H1").time_delay_from_earth_center(truth["ra"], truth["dec"], TIME)}
# pycbc_create_injections needs one variable parameter.
draw_injections(folder, "injection.hdf", uniform_prior({"unused": (0, 1)}, injected), 1)

held = {name: value for name, value in truth.items() if name not in FREE}
# The time of arrival in a detector is less correlated with the sky than that at the Earth's centre.
static = {**FIXED, **held, "f_lower": F_LOWER, "tc_ref_frame": "H1"}
prior = uniform_prior({name: PARAMETERS[name][1:] for name in FREE}, static)
prior["prior-distance"]["name"] = "uniform_radius"
prior["prior-inclination"] = {"name": "sin_angle", "min-inclination": 0, "max-inclination": np.pi / 2}
if "dec" in FREE:
    prior["prior-dec"]["name"] = "cos_angle"
for name in {"spin1_azimuth", "coa_phase"}.intersection(FREE):
    prior[f"prior-{name}"] = {"name": "uniform_angle"}
model = {"name": options.model, "low-frequency-cutoff": F_LOWER}
if options.model != "gaussian_noise" and not options.small:
    model |= {"marginalize_distance": True, "marginalize_distance_samples": 500}
sampler = {"name": "dynesty", "nlive": 400, "dlogz": 0.5, "sample": "rwalk", "walks": 40}
write_config(
    folder / "inference.ini",
    {
        **prior,
        **TRANSFORMS,
        "model": model,
        "data": {
            "instruments": " ".join(DETECTORS),
            "trigger-time": TIME,
            "analysis-start-time": 2 - SECONDS,
            "analysis-end-time": 2,
            "sample-rate": 2048,
            "channel-name": " ".join(f"{name}:FAKE" for name in DETECTORS),
            "fake-strain": NOISE if options.noise_seed else " ".join(f"{name}:zeroNoise" for name in DETECTORS),
            "fake-strain-seed": " ".join(f"{name}:{3 * options.noise_seed + k}" for k, name in enumerate(DETECTORS)),
            "fake-strain-flow": 10,
            "fake-strain-sample-rate": 2048,
            "injection-file": "injection.hdf",
            "strain-high-pass": 15,
            "pad-data": 8,
            "psd-model": NOISE,
            "psd-inverse-length": 2,
        },
        "sampler": sampler | ({"nlive": 150, "sample": "unif"} if options.small else {}),
    },
)
for old in folder.glob("samples.hdf*"):
    old.unlink()
seconds = run(
    folder,
    f"""pycbc_inference --config-files inference.ini --output-file samples.hdf --seed {options.seed}
        --nprocesses {options.nprocesses} --verbose""",
)
run(folder, "pycbc_inference_extract_samples --input-file samples.hdf --output-file drawn.hdf --force")
# This draws each sample's distance, if that was marginalised.
reconstruct = "--reconstruct-parameters" * ("marginalize_distance" in model)
run(folder, f"pycbc_inference_model_stats --input-file drawn.hdf --output-file posterior.hdf --force {reconstruct}")

with h5py.File(folder / "posterior.hdf") as file:
    samples = {name: file["samples"][name][:] for name in FREE}
run(
    folder,
    f"""pycbc_inference_plot_posterior --input-file posterior.hdf --output-file corner.png --plot-scatter
        --plot-marginal --parameters {" ".join(samples)} --expected-parameters-color red
        --expected-parameters {" ".join(f"{name}:{truth[name]}" for name in samples)}""",
)
percentiles = {name: np.percentile(values, [0.5, 5, 50, 95, 99.5]).tolist() for name, values in samples.items()}
(folder / "summary.json").write_text(json.dumps({"injected": truth, "percentiles": percentiles}, indent=2))
for name, (_, low, median, high, _) in percentiles.items():
    print(f"{name}: injected {truth[name]:.4g}, median {median:.4g}, 90 % interval {low:.4g} to {high:.4g}")
print(f"pycbc_inference took {seconds / 60:.1f} minutes")
