"""The names by which files call the detectors."""

import re

_SITES = (
    ("H1", "LHO", "Hanford"),
    ("L1", "LLO", "Livingston"),
    ("V1", "Virgo", "AdV", "AdVirgo"),
    ("K1", "KAGRA"),
    ("G1", "GEO", "GEO600"),
    ("I1", "A1", "LIO", "India", "Aundha"),
)


def naming_detector(names: list[str], detector: str) -> list[str]:
    """Return the names that hold the detector's as a word, or else those that hold another name of its site."""
    if literal := [name for name in names if _holds(name, detector)]:
        return literal
    words = {word.lower() for word in _words(detector)} - {"ligo"}
    aliases = [alias for site in _SITES if words and words <= set(map(str.lower, site)) for alias in site]
    return [name for name in names if any(_holds(name, alias) or alias in _words(name) for alias in aliases)]


def _holds(name: str, word: str) -> bool:
    return bool(re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", name, re.IGNORECASE))


def _words(name: str) -> list[str]:
    """LIGOHanfordPSD has three."""
    return re.findall(r"[A-Z]\d+|[A-Z]?[a-z]+\d*|[A-Z]+\d*(?![a-z])", name)
