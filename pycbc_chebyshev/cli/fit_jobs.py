"""The comparisons that the options of `fit` describe."""

import hashlib
import json
from argparse import Namespace
from typing import Any

from pycbc.waveform import fd_approximants, td_approximants

from pycbc_chebyshev.analysis.comparison import Comparison
from pycbc_chebyshev.analysis.injections import read_injections
from pycbc_chebyshev.analysis.noise import NoiseFile
from pycbc_chebyshev.cli.noise_options import checked_noise
from pycbc_chebyshev.cli.options import SPINS
from pycbc_chebyshev.flux.families import KERR_APPROXIMANTS, SCHWARZSCHILD_FAMILIES, resolve_order

_BINARY_OPTIONS = ("mass1", "mass2", *SPINS, "inclination", "coa_phase")


def build_comparisons(options: Namespace) -> list[Comparison]:
    _check_approximants(options)
    signals = _signals(options)
    noise, f_lower = checked_noise(options)
    return [
        Comparison(signal, _template(options, signal), noise, f_lower, options.band, options.maximize_spin)
        for signal in signals
    ]


def fingerprint(comparisons: list[Comparison]) -> str:
    """Hash what the results depend on. A journal holds this, so changing it needs a new journal format."""
    first = comparisons[0]
    digest = hashlib.sha256()
    if isinstance(first.noise, NoiseFile):
        digest.update(first.noise.table.frequencies.tobytes() + first.noise.table.values.tobytes())
    noise = first.noise.is_asd if isinstance(first.noise, NoiseFile) else [first.noise.name, first.noise.arguments]
    settings = [noise, first.f_lower, first.band, first.maximize_spin, [[c.signal, c.template] for c in comparisons]]
    digest.update(json.dumps(settings, sort_keys=True, default=str).encode())
    return digest.hexdigest()


def _check_approximants(options: Namespace) -> None:
    for role, known, kind in (
        ("signal", {*fd_approximants(), *td_approximants()}, "an approximant"),
        ("template", set(fd_approximants()), "a frequency-domain approximant"),
    ):
        name = getattr(options, f"{role}_approximant")
        if name is not None and name not in known:
            raise ValueError(f"--{role}-approximant {name!r} is not {kind} that PyCBC knows")
        if name in (*SCHWARZSCHILD_FAMILIES, *KERR_APPROXIMANTS):
            resolve_order(name, getattr(options, f"{role}_phase_order"))
    if options.maximize_spin and options.template_approximant in SCHWARZSCHILD_FAMILIES:
        raise ValueError(
            f"--maximize-spin needs templates with spin, such as ChebIMRI, not {options.template_approximant}"
        )


def _signals(options: Namespace) -> list[dict[str, Any]]:
    binary = {name: value for name in _BINARY_OPTIONS if (value := getattr(options, name)) is not None}
    if options.injection_file and binary:
        raise ValueError(f"--{next(iter(binary)).replace('_', '-')} cannot be combined with --injection-file")
    if not options.injection_file and not {"mass1", "mass2"} <= binary.keys():
        raise ValueError("give --mass1 and --mass2, or --injection-file")
    rows = read_injections(options.injection_file) if options.injection_file else [binary]
    chosen = {"approximant": options.signal_approximant, "phase_order": options.signal_phase_order}
    overrides = {key: value for key, value in chosen.items() if value is not None}
    return [{"approximant": "TestMassExact", "phase_order": -1, **row, **overrides} for row in rows]


def _template(options: Namespace, signal: dict[str, Any]) -> dict[str, Any]:
    """The view matters to a template with higher modes, so it gets the signal's."""
    spinless = options.nonspinning_templates or options.template_approximant in SCHWARZSCHILD_FAMILIES
    shared = ("inclination", "coa_phase", "f_ref", *(() if spinless else ("spin1z", "spin2z")))
    return {
        "approximant": options.template_approximant,
        "phase_order": options.template_phase_order,
        **{key: signal[key] for key in shared if key in signal},
    }
