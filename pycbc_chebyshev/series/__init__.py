"""Chebyshev series and piecewise polynomials. They know no physics."""
