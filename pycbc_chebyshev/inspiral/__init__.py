"""The phase Ψ and the time to the last stable orbit, tabulated against y = f / f_lso."""
