"""The model that `pycbc_inference` loads by its entry point. PyCBC does that unguarded, so the rest comes later."""

import logging
import math
import zlib
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from pycbc.inference.models.base import ModelStats
from pycbc.inference.models.gaussian_noise import GaussianNoise, catch_waveform_error
from pycbc.inference.models.tools import DistMarg
from pycbc.transforms import apply_transforms
from pycbc.waveform import FailedWaveformError, NoWaveformError

from pycbc_chebyshev.likelihood.deferred_stats import DeferredStats

if TYPE_CHECKING:
    from pycbc_chebyshev.likelihood.marginal.estimate import Estimate
    from pycbc_chebyshev.likelihood.set_up import Plan

logger = logging.getLogger("pycbc_chebyshev.likelihood")
Parameters = dict[str, Any]
Overlaps = list[tuple[complex, float]]
# With fewer effective samples, ln L scatters by over 0.3. It matters within so much of the highest ln L so far.
_TOO_FEW_SAMPLES = 12
_NEAR_PEAK = 10.0
# Some sequences leave this trace of a signal that has ended below the band.
_LEAST_SNR_SQUARED = 1e-6


class ChebyshevMultiband(DistMarg, GaussianNoise):
    """`GaussianNoise`, with its arguments and statistics, on a few thousand frequencies. It needs the `prior`.

    Parameters
    ----------
    signal_length
        The seconds from the lowest frequency to `tc` that the bands allow. The default is the prior's longest.
    tolerance
        The largest error in ln L that the check at set-up accepts, at SNR 30 or the prior's median if that is higher.
    marginalize_distance, marginalize_distance_*
        As in PyCBC's other models.
    marginalize_vector_params
        Any of tc, ra, dec, polarization, coa_phase and inclination, to be integrated over with their priors.
    marginalize_vector_samples
        The effort. The integral goes on until 3 % of this number of samples are effective.
    """

    name = "chebyshev_multiband"
    static_params: Parameters
    _plan: "Plan | None" = None
    _current_wfs: dict[str, Any] | None

    def __init__(
        self,
        variable_params: Any,
        data: dict[str, Any],
        low_frequency_cutoff: dict[str, float],
        psds: dict[str, Any] | None = None,
        high_frequency_cutoff: dict[str, float] | None = None,
        normalize: bool = False,
        static_params: dict[str, Any] | None = None,
        det_frame_waveform: bool = False,
        **kwargs: Any,
    ) -> None:
        from pycbc_chebyshev.likelihood.distance_sum import DistanceSum
        from pycbc_chebyshev.likelihood.marginal.integral import Marginalisation
        from pycbc_chebyshev.likelihood.marginal.priors import split_prior
        from pycbc_chebyshev.likelihood.options import checked_options

        names = [variable_params] if isinstance(variable_params, str) else list(variable_params)
        given = {"static_params": dict(static_params or {}), "det_frame_waveform": det_frame_waveform, **kwargs}
        self._options = checked_options(names, data, given)
        # PyCBC divides by each distance, and a prior may start at 0.
        with np.errstate(divide="ignore"):
            names, options = self.setup_marginalization(names, **self._options.of_pycbc)
        self._distances: DistanceSum | None = DistanceSum(self) if self.marginalize_distance else None
        self._asked: Marginalisation | None = None
        self._whole_prior, self._placeholders = options.get("prior"), Parameters()
        if marginalised := self._options.marginalised:
            priors, options["prior"] = split_prior(self._whole_prior, marginalised)
            priors |= {"distance": self._distances.prior()} if self._distances else {}
            self._asked = Marginalisation(priors, self._options.effort)
            self._placeholders = self._asked.placeholders()
            names = [name for name in names if name not in marginalised]
            options["static_params"] |= self._placeholders
        self._placeholders |= {"distance": options["static_params"]["distance"]} if self._distances else {}
        GaussianNoise.__init__(
            self, names, data, low_frequency_cutoff, psds, high_frequency_cutoff, normalize, **options
        )
        # The generator needed them, but an output file must not record them as static.
        self.static_params = {name: value for name, value in self.static_params.items() if name not in marginalised}
        self._highest_loglr = self._warned_at = -math.inf
        if self._options.is_submodel:
            logger.warning("a submodel has no prior to plan bands from, so chebyshev_multiband sums over every bin")
        else:
            self._current_plan()
        if self._distances:
            self._distances.check_interpolator(self._options.tolerance)

    @property
    def data(self) -> dict[str, Any]:
        data: dict[str, Any] = self._data
        return data

    @data.setter
    def data(self, data: dict[str, Any]) -> None:
        """New data are whitened at once. GaussianNoise would go on with the old until its PSDs are set again."""
        from pycbc_chebyshev.likelihood.grid_signals import check_same_grid, generators_of

        is_new = self._data is not None
        if is_new:
            check_same_grid(self._data, data)
        self._data: Any = {name: series.copy() for name, series in data.items()}
        if is_new:
            for generator in generators_of(self):
                generator.set_epoch(data[generator.detector_names[0]].start_time)
            self.psds = dict(self.psds)

    @property
    def psds(self) -> dict[str, Any]:
        psds: dict[str, Any] = self._psds
        return psds

    @psds.setter
    def psds(self, psds: dict[str, Any] | None) -> None:
        self._plan, self._current_stats, self._current_wfs = None, ModelStats(), None
        self._highest_loglr = self._warned_at = -math.inf
        GaussianNoise.psds.fset(self, psds and dict(psds))

    @property
    def multi_signal_support(self) -> list[type]:
        if self._placeholders:
            raise ValueError("chebyshev_multiband cannot marginalise under multi_signal")
        return [type(self)]

    def update(self, **params: Any) -> None:
        """Marginalised parameters are integrated over, whatever values they are given here."""
        super().update(**params | self._placeholders)

    def get_waveforms(self) -> Any:
        from pycbc_chebyshev.likelihood.grid_signals import generate_afresh

        if self._current_wfs is None:
            self._current_wfs = generate_afresh(self, self.current_params)
        return self._current_wfs

    def reconstruct(self, rec: Parameters | None = None, seed: int | None = None, set_loglr: Any = None) -> Parameters:
        """Draw the marginalised parameters for the current binary. Return them, with ln L there."""
        if set_loglr is not None:
            raise ValueError("chebyshev_multiband does not support set_loglr, which joint_primary_marginalized uses")
        generator = np.random.default_rng(np.random.randint(2**32) if seed is None else seed)  # noqa: NPY002
        drawn = dict(rec or {})
        sampled = self._untransformed | {name: value for name, value in drawn.items() if name not in self._placeholders}
        parameters = self._transformed(sampled)
        try:
            if self._asked:
                drawn |= self._draw_marginalised(parameters, generator)
            elif self._distances:
                drawn["distance"] = self._distances.draw(*_summed(self._overlaps(parameters)), generator)
            hd, hh = _summed(self._overlaps(self._transformed(sampled | drawn)))
            loglr = hd.real - hh / 2
        except (NoWaveformError, FailedWaveformError, RuntimeError) as error:
            if not (isinstance(error, NoWaveformError) or self.ignore_failed_waveforms):
                raise
            drawn, loglr = dict.fromkeys(self._placeholders, math.nan) | drawn, -math.inf
        return drawn | {"loglr": loglr, "loglikelihood": loglr + self.lognl}

    @property
    def _extra_stats(self) -> list[str]:
        best = [f"maxl_{name}" for name in ("loglr", *self._placeholders)]
        return [*super()._extra_stats, *(["effective_samples", *best] if self._asked else [])]

    def _transform_params(self, **params: Any) -> Parameters:
        # PyCBC applies the waveform transforms in place, but coa_phase may be among their inputs.
        self._untransformed: Parameters = super()._transform_params(**params)
        return dict(self._untransformed)

    def _transformed(self, parameters: Parameters) -> Parameters:
        return dict(apply_transforms(dict(parameters), self.waveform_transforms or []))

    def _current_plan(self) -> "Plan":
        if self._plan is None or not self._plan.is_for(self):
            from pycbc_chebyshev.likelihood.prior_range import PriorRange
            from pycbc_chebyshev.likelihood.set_up import Plan

            whole_prior = self._whole_prior if self._asked else self.prior_distribution
            prior = PriorRange(whole_prior, self.static_params | self._placeholders, self.waveform_transforms)
            self._plan = Plan(self, self._options, prior, self._asked)
        return self._plan

    def _loglikelihood(self) -> Any:
        # The property `loglr` would apply the waveform transforms a second time.
        return self._trytoget("loglr", self._loglr) + self.lognl

    @catch_waveform_error
    def _loglr(self) -> float:
        if self._asked:
            loglr = self._marginalised_loglr()
        else:
            # multi_signal hands over the sum of its signals in `_current_wfs`.
            given = self._current_wfs
            overlaps = self._overlaps(self.current_params) if given is None else self._on_every_bin(given)
            hd, hh = _summed(overlaps)
            loglr = self._distances.log_mean(hd, hh) if self._distances else hd.real - hh / 2
            vars(self._current_stats).update(self._detector_stats(overlaps))
        self._current_stats.loglikelihood = loglr + self.lognl
        return loglr

    def _detector_stats(self, overlaps: Overlaps) -> Parameters:
        stats = Parameters()
        for detector, (hd, hh) in zip(self.data, overlaps, strict=True):
            stats |= {f"{detector}_optimal_snrsq": hh, f"{detector}_cplx_loglr": hd - hh / 2}
        return stats

    def _overlaps(self, parameters: Parameters) -> Overlaps:
        """Return ⟨h|d⟩ and ⟨h|h⟩ by detector. Where a sequence fails or is empty, the grid's generator decides."""
        if not self._options.is_submodel and (plan := self._current_plan()).covers(parameters):
            with suppress(NoWaveformError, FailedWaveformError, RuntimeError):
                overlaps = plan.overlaps.of(plan.overlaps.strain(parameters))
                if sum(hh for _, hh in overlaps) > _LEAST_SNR_SQUARED:
                    return overlaps
        from pycbc_chebyshev.likelihood.grid_signals import generate_afresh

        return self._on_every_bin(generate_afresh(self, parameters))

    def _on_every_bin(self, strains: dict[str, Any]) -> Overlaps:
        overlaps = []
        for detector in self.data:
            band = slice(self.kmin[detector], min(len(strains[detector]), self.kmax[detector]))
            whitened = strains[detector].numpy()[band] * self.weight[detector].numpy()[band]
            data = self.whitened_data[detector].numpy()[band]
            overlaps.append((complex(np.vdot(whitened, data)), float(np.vdot(whitened, whitened).real)))
        return overlaps

    def _integrate(self, parameters: Parameters, generator: np.random.Generator) -> "Estimate | None":
        """Return nothing for a signal that ends below the band."""
        try:
            return self._current_plan().integral_for(parameters).of(parameters, generator)
        except (NoWaveformError, FailedWaveformError, RuntimeError):
            if _summed(self._overlaps(parameters))[1]:
                raise
            return None

    def _marginalised_loglr(self) -> float:
        """The samples are seeded by the binary, so that every process, and every call, gives it the same value."""
        assert self._asked is not None
        binary = np.array([self._untransformed.get(name, 0.0) for name in sorted(self.variable_params)], float)
        generator = np.random.default_rng(zlib.crc32(binary.tobytes()))
        if (estimate := self._integrate(self.current_params, generator)) is None:
            self._current_stats.effective_samples = math.inf
            vars(self._current_stats).update(self._detector_stats(self._overlaps(self.current_params)))
            return 0.0
        best = self._asked.sample(estimate, estimate.best_index(), generator)
        vars(self._current_stats).update({f"maxl_{name}": value for name, value in best.items()})
        self._current_stats.effective_samples = estimate.effective_samples
        # These cost a second waveform.
        names = ["maxl_loglr", *(f"{name}_{stat}" for name in self.data for stat in ("optimal_snrsq", "cplx_loglr"))]
        at_best = partial(self._stats_at_best, self._untransformed | best)
        self._current_stats = DeferredStats(self._current_stats, names, at_best)
        self._warn_if_noisy(estimate)
        return estimate.log_integral

    def _stats_at_best(self, best: Parameters) -> Parameters:
        overlaps = self._overlaps(self._transformed(best))
        hd, hh = _summed(overlaps)
        return self._detector_stats(overlaps) | {"maxl_loglr": hd.real - hh / 2}

    def _warn_if_noisy(self, estimate: "Estimate") -> None:
        self._highest_loglr = max(self._highest_loglr, estimate.log_integral)
        is_news = estimate.log_integral >= max(self._highest_loglr - _NEAR_PEAK, self._warned_at + _NEAR_PEAK)
        if estimate.effective_samples < _TOO_FEW_SAMPLES and is_news:
            self._warned_at = estimate.log_integral
            logger.warning(
                "only %.1f effective samples at ln L = %.1f, near the highest so far: raise marginalize_vector_samples",
                *(estimate.effective_samples, estimate.log_integral),
            )

    def _draw_marginalised(self, parameters: Parameters, generator: np.random.Generator) -> Parameters:
        assert self._asked is not None
        estimate = self._integrate(parameters, generator)
        if estimate is None or not estimate.effective_samples:
            return {name: float(prior.quantile(generator.random(1))[0]) for name, prior in self._asked.priors.items()}
        return self._asked.sample(estimate, generator.choice(len(estimate.shares), p=estimate.shares), generator)


def _summed(overlaps: Overlaps) -> tuple[complex, float]:
    return sum(hd for hd, _ in overlaps), sum(hh for _, hh in overlaps)
