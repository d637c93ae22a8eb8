"""The noise curve that the options name."""

from argparse import Namespace

from pycbc_chebyshev.noise import Noise
from pycbc_chebyshev.noise.files import NoiseFile
from pycbc_chebyshev.noise.models import NoiseModel

DEFAULT_CUTOFF_HZ = 10.0


def chosen_noise(options: Namespace) -> Noise:
    path = options.psd_file or options.asd_file
    if path and options.psd_extra_args:
        raise ValueError("--psd-extra-args is for --psd-model, not for a file")
    if path:
        return NoiseFile.read(
            path, is_asd=options.asd_file is not None, column=options.column, detector=options.detector
        )
    for name in ("column", "detector"):
        if getattr(options, name) is not None:
            raise ValueError(f"--{name} needs --psd-file or --asd-file")
    return NoiseModel("EURO" if options.psd_model is None else options.psd_model, tuple(options.psd_extra_args))


def checked_noise(options: Namespace, default_cutoff: float = DEFAULT_CUTOFF_HZ) -> tuple[Noise, float]:
    """Return the noise and its cut-off, failing now if no fit could use them."""
    noise, cutoff = chosen_noise(options), options.low_frequency_cutoff or default_cutoff
    if not 0 < noise.psd(64, cutoff / 16, cutoff)[16] < float("inf"):
        raise ValueError(f"the noise curve has no value at --low-frequency-cutoff {cutoff:g}: choose another")
    return noise, cutoff
