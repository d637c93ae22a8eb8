"""The parameters of signals, read from injection files."""
