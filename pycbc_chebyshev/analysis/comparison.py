"""Fit one approximant to one signal, from their parameters alone, as a job that any process can run."""

import warnings
from dataclasses import dataclass
from typing import Any

from pycbc.waveform import get_fd_waveform

from pycbc_chebyshev.analysis.fitting import Fit, fitting_factor
from pycbc_chebyshev.analysis.noise import Noise
from pycbc_chebyshev.analysis.sampling import frequency_step, make_signal, psd_length, signal_duration
from pycbc_chebyshev.analysis.template_space import chirp_mass


@dataclass(frozen=True)
class Outcome:
    """A fit, or the error that prevented it."""

    fit: Fit | None
    chirp_mass_bias_percent: float | None
    delta_f: float | None
    warnings: tuple[str, ...]
    error: str = ""
    error_type: str = ""


@dataclass(frozen=True)
class Comparison:
    """`signal` and `template` are keywords of `get_fd_waveform`. The search is centred on the signal's masses."""

    signal: dict[str, Any]
    template: dict[str, Any]
    noise: Noise
    f_lower: float
    band: str
    maximize_spin: bool = False
    delta_f: float | None = None

    def run(self) -> Outcome:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            warnings.simplefilter("ignore", DeprecationWarning)
            try:
                fit, delta_f = self._fit()
            # Other people's waveform models raise all kinds, and one bad row must not end a long run.
            except Exception as error:
                return Outcome(None, None, None, (), one_line(error), type(error).__name__)
        bias = 100 * (fit.chirp_mass / chirp_mass(self.signal["mass1"], self.signal["mass2"]) - 1)
        return Outcome(fit, bias, delta_f, tuple(dict.fromkeys(one_line(warning.message) for warning in caught)))

    def _fit(self) -> tuple[Fit, float]:
        delta_f = self.delta_f or frequency_step(
            self.signal, self.f_lower, 1.1 * signal_duration(self.signal, self.f_lower)
        )
        signal = make_signal(self.signal, self.f_lower, delta_f)
        centre = {
            **self.template,
            "mass1": self.signal["mass1"],
            "mass2": self.signal["mass2"],
            "f_lower": self.f_lower,
        }
        length = psd_length(signal, get_fd_waveform(**centre, delta_f=delta_f)[0])
        psd = self.noise.psd(length, delta_f, self.f_lower)
        return fitting_factor(signal, psd, band=self.band, maximize_spin=self.maximize_spin, **centre), delta_f


def one_line(problem: BaseException | str) -> str:
    return " ".join(str(problem).split()) or type(problem).__name__
