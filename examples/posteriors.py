"""Run pycbc_inference with the files of config/, complete its samples, and draw them."""

import hashlib
import json
from pathlib import Path

import h5py
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from pycbc.conversions import chi_eff, chi_p
from pycbc.transforms import apply_transforms, read_transforms_from_config
from pycbc.workflow import WorkflowConfigParser
from pycbc_programs import Sections, run

CONFIG = Path(__file__).resolve().parent / "config"
LABELS = {
    "mchirp": r"Chirp mass [$M_\odot$]",
    "q": "Mass ratio",
    "chi_eff": r"$\chi_\mathrm{eff}$",
    "chi_p": r"$\chi_p$",
    "spin1z": "Parallel spin",
    "spin1_in_plane": "In-plane spin",
    "distance": "Distance [Mpc]",
    "inclination": "Inclination",
}
Samples = dict[str, NDArray[np.float64]]


def merge_config(folder: Path, names: list[str], changes: Sections) -> WorkflowConfigParser:
    """Write inference.ini, from files of config/ and these changes."""
    overrides = [(section, key, str(value)) for section, options in changes.items() for key, value in options.items()]
    config = WorkflowConfigParser([str(CONFIG / f"{name}.ini") for name in names], overrides)
    # PyCBC adds every variable of the environment, which may be private and differs between shells.
    config.remove_section("environment")
    with (folder / "inference.ini").open("w") as stream:
        config.write(stream)
    return config


def run_sampler(folder: Path, seed: int, nprocesses: int) -> None:
    """Write samples.hdf. A run that was stopped goes on from its checkpoint, if it has one."""
    # PyCBC would take up any checkpoint of the output's name, so that name depends on the settings and the data.
    digest = hashlib.sha256(str(seed).encode())
    for path in (folder / "inference.ini", *sorted(filter(Path.is_file, folder.glob("inputs/*")))):
        digest.update(path.read_bytes())
    output = folder / f"samples-{digest.hexdigest()[:12]}.hdf"
    is_resumed = Path(f"{output}.checkpoint").exists()
    seconds = run(
        folder,
        f"""pycbc_inference --config-files inference.ini --output-file {output.name} --force --seed {seed}
            --nprocesses {nprocesses} --verbose""",
    )
    output.replace(folder / "samples.hdf")
    print(f"pycbc_inference took {seconds / 60:.1f} minutes" + " from its checkpoint" * is_resumed)


def sample(folder: Path, config: WorkflowConfigParser, seed: int, nprocesses: int) -> Samples:
    """Write posterior.hdf. Return its samples, with the masses and spins that the waveform transforms give."""
    run_sampler(folder, seed, nprocesses)
    run(folder, "pycbc_inference_extract_samples --input-file samples.hdf --output-file drawn.hdf --force")
    reconstruct = "--reconstruct-parameters" * config.has_option("model", "marginalize_distance")
    run(
        folder,
        f"""pycbc_inference_model_stats --input-file drawn.hdf --output-file posterior.hdf --force
            {reconstruct} --nprocesses {nprocesses}""",
    )
    with h5py.File(folder / "posterior.hdf", "r+") as file:
        stored = file["samples"]
        samples = {name: stored[name][:] for name in stored}
        static = {name: file.attrs[name] for name in file.attrs["static_params"] if name not in samples}
        numbers = {name: value for name, value in static.items() if isinstance(value, float)}
        samples |= {name: np.full(len(samples["loglikelihood"]), value) for name, value in numbers.items()}
        # The distance is drawn itself, whatever its prior is written in.
        transforms = read_transforms_from_config(config, "waveform_transforms")
        samples = apply_transforms(samples, [each for each in transforms if "distance" not in each.outputs])
        masses = samples["mass1"], samples["mass2"]
        spins = {f"{body}{axis}": samples.get(f"spin{body}{axis}", 0 * masses[0]) for body in "12" for axis in "xyz"}
        samples["chi_eff"] = chi_eff(*masses, spins["1z"], spins["2z"])
        samples["chi_p"] = chi_p(*masses, spins["1x"], spins["1y"], spins["2x"], spins["2y"])
        stored.update({name: values for name, values in samples.items() if name not in {*stored, *static}})
    return samples


def report(folder: Path, samples: Samples, expected: dict[str, float], label: str) -> None:
    """Print the parameters that have an expected value, and write summary.json, corner.png and sky.png."""
    percentiles = {name: np.percentile(samples[name], [0.5, 5, 50, 95, 99.5]).tolist() for name in expected}
    (folder / "summary.json").write_text(json.dumps({label: expected, "percentiles": percentiles}, indent=2))
    draw_corner(samples, {name: value for name, value in expected.items() if name not in ("ra", "dec")}, label, folder)
    draw_sky(samples, folder)
    for name, (_, low, median, high, _) in percentiles.items():
        print(f"{name}: {label} {expected[name]:.4g}, median {median:.4g}, 90 % interval {low:.4g} to {high:.4g}")


def draw_corner(samples: Samples, expected: dict[str, float], label: str, folder: Path) -> None:
    names = list(expected)
    figure = Figure(figsize=(1.7 * len(names) + 1,) * 2, dpi=110, layout="constrained")
    grid = figure.subplots(len(names), len(names), sharex="col", squeeze=False)
    for (row, column), axes in np.ndenumerate(grid):
        x, y = names[column], names[row]
        axes.set_visible(column <= row)
        line = axes.axvline(expected[x], color="tab:red", linewidth=1)
        if column == row:
            axes.hist(samples[x], bins=30, histtype="stepfilled", color="tab:blue", alpha=0.6)
            axes.set_yticks([])
        else:
            axes.plot(samples[x], samples[y], ".", markersize=2, alpha=0.3)
            axes.axhline(expected[y], color="tab:red", linewidth=1)
            axes.set_ylabel(LABELS.get(y, y))
        axes.set_xlabel(LABELS.get(x, x))
        axes.label_outer()
    figure.legend([line], [label.capitalize()], loc="upper right", frameon=False)
    figure.savefig(folder / "corner.png", metadata={"Software": None})


def draw_sky(samples: Samples, folder: Path) -> None:
    """Right ascension grows to the left, as on the sky."""
    figure = Figure(figsize=(7, 3.8), dpi=110, layout="constrained")
    axes = figure.add_subplot(projection="mollweide")
    axes.plot(np.pi - samples["ra"], samples["dec"], ".", markersize=2, alpha=0.3)
    hours = np.arange(2, 24, 4)
    axes.set_xticks(np.pi * (1 - hours / 12), [f"{hour} h" for hour in hours])
    axes.grid(alpha=0.4)
    figure.savefig(folder / "sky.png", metadata={"Software": None})
