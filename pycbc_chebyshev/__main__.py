"""`python -m pycbc_chebyshev` is the `pycbc_chebyshev` command."""

from pycbc_chebyshev.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
