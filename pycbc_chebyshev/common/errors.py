"""What the models raise. The plugin turns each into PyCBC's own."""


class OutOfRangeError(ValueError):
    """A mass, spin or frequency that a sampler could stray to, but that the model does not cover."""


class EmptyBandError(Exception):
    """No frequency asked for lies within the signal."""


class BreakdownError(Exception):
    """The model has no inspiral over part of the band."""
