"""Strain h̃(f) as arrays: each model builds `Harmonic` tables and the kernel evaluates them."""
