"""The only part that knows PyCBC's waveform keywords, registries and private names."""
