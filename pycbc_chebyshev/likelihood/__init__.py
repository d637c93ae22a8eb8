"""`chebyshev_multiband`: the Gaussian likelihood on a few thousand frequencies."""
