"""Plunge, merger and ringdown: the tabulated spectrum of a test mass, and its join to an inspiral of finite mass."""
