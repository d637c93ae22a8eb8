"""Noise curves and fitting factors."""
