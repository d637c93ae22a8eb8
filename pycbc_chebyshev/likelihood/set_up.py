"""Refuse what the model does not support, and plan its bands from what PyCBC has read."""

import math
from typing import Any

import numpy as np
from pycbc.inference.models.tools import str_to_bool

from pycbc_chebyshev.common.arrays import Complexes
from pycbc_chebyshev.common.checks import positive
from pycbc_chebyshev.fitting.waveform_errors import quietly
from pycbc_chebyshev.likelihood.extent import Extent
from pycbc_chebyshev.likelihood.network import Network, Site
from pycbc_chebyshev.likelihood.overlaps import Overlaps
from pycbc_chebyshev.likelihood.prior_range import NO_WAVEFORM, PriorRange
from pycbc_chebyshev.likelihood.self_check import SelfCheck
from pycbc_chebyshev.likelihood.signals import (
    OwnSignals,
    Parameters,
    check_has_sequence,
    no_sequence_generator,
    signals_of,
)

DEFAULT_TOLERANCE = 0.02
_SUPPORTED = {
    *("static_params", "prior", "sampling_transforms", "waveform_transforms", "recalibration", "injection_file"),
    *("ignore_failed_waveforms", "no_save_data", "marginalize_distance"),
    *(f"marginalize_distance_{name}" for name in ("param", "samples", "interpolator", "snr_range", "density")),
}
_OFF_BY_DEFAULT = ("gates", "det_frame_waveform", "marginalize_phase", "marginalize_vector_params")
_MUST_BE_STATIC = {"approximant", "f_lower", "f_final", "tc_ref_frame", "mode_array"}


def checked_options(
    variables: list[str], data: dict[str, Any], given: dict[str, Any]
) -> tuple[dict[str, Any], float | None, float]:
    """Return the options that are PyCBC's, the signal's length if it is given, and the tolerance."""
    options = {name.replace("-", "_"): value for name, value in given.items()}
    length, tolerance = options.pop("signal_length", None), options.pop("tolerance", DEFAULT_TOLERANCE)
    for name in sorted(options.keys() - _SUPPORTED):
        value = options.pop(name)
        if name not in _OFF_BY_DEFAULT or (value and str(value).lower() != "false"):
            raise ValueError(f"chebyshev_multiband does not support {name}: remove it, or use another model")
    static = options["static_params"]
    for name in ("f_final_func", "preferred_domain"):
        if str(static.get(name) or "none").lower() not in ("none", "fd"):
            raise ValueError(f"chebyshev_multiband does not support {name}={static[name]}: use gaussian_noise")
    made = {name for transform in options.get("waveform_transforms") or () for name in transform.outputs}
    if varying := _MUST_BE_STATIC & {*variables, *made}:
        raise ValueError(f"chebyshev_multiband does not support a varying {min(varying)}: use gaussian_noise")
    if missing := {"approximant", "f_lower"} - static.keys():
        raise ValueError(f"chebyshev_multiband needs {min(missing)} among the static parameters")
    if variables and options.get("prior") is None:
        raise ValueError("chebyshev_multiband needs the prior, from which it finds its bands")
    if len({series.delta_f for series in data.values()}) > 1:
        raise ValueError("chebyshev_multiband does not support data of different durations: use gaussian_noise")
    if not str_to_bool(options.get("marginalize_distance", False)) and (
        idle := [name for name in options if name.startswith("marginalize_distance_")]
    ):
        raise ValueError(f"{idle[0]} has no effect without marginalize_distance")
    check_has_sequence(static["approximant"])
    return options, None if length is None else positive("signal_length", length), positive("tolerance", tolerance)


def plan_for(model: Any, signal_length: float | None, tolerance: float) -> tuple[Extent, Overlaps]:
    static, delta_f = model.static_params, next(iter(model.data.values())).delta_f
    f_lower, f_final = positive("f_lower", static["f_lower"]), static.get("f_final")
    first = max(min(model.kmin.values()), math.ceil(f_lower / delta_f))
    stop = min(max(model.kmax.values()), int(f_final / delta_f) + 1 if f_final else math.inf)
    if first >= stop:
        raise ValueError("no frequency lies between the cut-offs, f_lower and f_final")
    sites = [_site(model, name, first, int(stop)) for name in model.data]
    network = Network(sites, delta_f, static.get("tc_ref_frame", "geocentric"), model.recalibration)
    prior = PriorRange(model.prior_distribution, model.variable_params, static, model.waveform_transforms)
    if missing := {"mass1", "mass2"} - prior.draws[0].keys():
        raise ValueError(f"nothing gives {min(missing)}: add it, or a waveform transform that makes it")

    def on_grid(parameters: Parameters) -> Complexes:
        generator = model.waveform_generator
        if isinstance(generator, dict):
            return np.array([_padded(generator[name].generate(**parameters)[name], int(stop)) for name in model.data])
        strains = generator.generate(**parameters)
        return np.array([_padded(strains[name], int(stop)) for name in model.data])

    with quietly():
        signals = _working_signals(static["approximant"], prior)
        try:
            extent = Extent(signals, network, prior)
        except NO_WAVEFORM as error:
            raise ValueError(f"no draw from the prior has a waveform: {error}") from None
        extent.check_fits_in_data()
        check = SelfCheck(signals, network, extent.extremes + prior.draws, tolerance)
        check.compare_generators(on_grid)
        return extent, check.narrowed(extent, signal_length)


def _site(model: Any, name: str, first: int, stop: int) -> Site:
    weights = abs(_padded(model.weight[name], stop)) ** 2
    weights[:first] = 0
    return Site(name, float(model.data[name].start_time), _padded(model.data[name], stop), weights)


def _padded(series: Any, length: int) -> Complexes:
    values = np.zeros(length, complex)
    values[: len(series)] = series.numpy()[:length]
    return values


def _working_signals(approximant: str, prior: PriorRange) -> OwnSignals:
    """PyCBC lists every one of LAL's approximants as having a sequence generator."""
    for example in prior.draws[:20]:
        try:
            return signals_of(approximant, example)
        except NO_WAVEFORM as error:
            cause = f" for this prior ({error})"
    raise no_sequence_generator(approximant, cause)
