"""The model that `pycbc_inference` loads by its entry point. PyCBC does that unguarded, so the rest comes later."""

from typing import TYPE_CHECKING, Any

import numpy as np
from pycbc.inference.models.gaussian_noise import GaussianNoise, catch_waveform_error
from pycbc.inference.models.tools import DistMarg

if TYPE_CHECKING:
    from pycbc_chebyshev.common.arrays import Floats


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
    """

    name = "chebyshev_multiband"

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
        from pycbc_chebyshev.likelihood.self_check import check_interpolator
        from pycbc_chebyshev.likelihood.set_up import checked_options, plan_for

        names = [variable_params] if isinstance(variable_params, str) else list(variable_params)
        options = {"static_params": dict(static_params or {}), "det_frame_waveform": det_frame_waveform, **kwargs}
        options, signal_length, tolerance = checked_options(names, data, options)
        names, options = self.setup_marginalization(names, **options)
        self.marginalize_vector_weights = 0.0
        GaussianNoise.__init__(
            self, names, data, low_frequency_cutoff, psds, high_frequency_cutoff, normalize, **options
        )
        self._extent, self._overlaps = plan_for(self, signal_length, tolerance)
        if self.distance_interpolator:
            check_interpolator(self.distance_interpolator, self.distance_marginalization, tolerance)

    @property
    def multi_signal_support(self) -> list[type]:
        raise ValueError("chebyshev_multiband does not support multi_signal: use gaussian_noise")

    def _loglikelihood(self) -> Any:
        # The property `loglr` would apply the waveform transforms a second time.
        return self._trytoget("loglr", self._loglr) + self.lognl

    @catch_waveform_error
    def _loglr(self) -> "float | Floats":
        if self._extent.covers(self.current_params):
            overlaps = self._overlaps.of(self._overlaps.strain(self.current_params))
        else:
            overlaps = self._overlaps_on_every_bin()
        for detector, (hd, hh) in zip(self.data, overlaps, strict=True):
            setattr(self._current_stats, f"{detector}_optimal_snrsq", hh)
            setattr(self._current_stats, f"{detector}_cplx_loglr", hd - hh / 2)
        hd, hh = map(sum, zip(*overlaps, strict=True))
        loglr: float | Floats = self._over_distance(hd, hh) if self.marginalize_distance else hd.real - hh / 2
        self._current_stats.loglikelihood = loglr + self.lognl
        return loglr

    def _over_distance(self, hd: complex, hh: float) -> Any:
        """The plain sum is PyCBC's, without SciPy's logsumexp, which takes as long as a waveform."""
        if self.reconstruct_distance:
            return self.marginalize_loglr(hd, hh)
        if self.distance_interpolator:
            return float(self.distance_interpolator(hd.real, hh))
        scales, weights = self.distance_marginalization
        loglr = np.where(weights > 0, scales * (hd.real - scales * hh / 2), -np.inf)
        return float(loglr.max() + np.log(weights @ np.exp(loglr - loglr.max())))

    def _overlaps_on_every_bin(self) -> list[tuple[complex, float]]:
        overlaps = []
        for detector in self.data:
            strain = self.get_waveforms()[detector].numpy()[: self.kmax[detector]]
            whitened = strain * self.weight[detector].numpy()[: len(strain)]
            data = self.whitened_data[detector].numpy()[: len(strain)]
            overlaps.append((complex(whitened.conj() @ data), float((whitened.conj() @ whitened).real)))
        return overlaps
