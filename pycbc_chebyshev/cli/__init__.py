"""The command line: options, files and processes."""
