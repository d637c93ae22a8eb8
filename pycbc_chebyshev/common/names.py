"""PyCBC's names for groups of parameters. `--help` needs them, so this imports nothing."""

SPINS = [f"spin{body}{axis}" for body in "12" for axis in "xyz"]
