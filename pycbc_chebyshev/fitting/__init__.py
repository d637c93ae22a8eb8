"""Fitting factors: the best match of a signal with any template of one approximant."""
