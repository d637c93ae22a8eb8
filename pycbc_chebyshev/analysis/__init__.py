"""Noise curves, fitting factors, and the paper's study."""
