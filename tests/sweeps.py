"""Find a jump in a function of one parameter, by closing in on its largest steps."""

from itertools import pairwise

import numpy as np


def largest_jump(strain_at, values, candidates=3, halvings=40):
    """Return the largest relative change that survives halving its interval, and where it is.

    A smooth change shrinks with the interval, and a jump does not. The search starts from the largest steps between
    `values`, and from those that stand out most from their neighbours.
    """
    strains = np.array([strain_at(value) for value in values])
    steps = np.array([_change(*pair) for pair in pairwise(strains)])
    around = np.pad(steps, 1, "reflect")
    excess = steps - (around[:-2] + around[2:]) / 2
    jumps = []
    for index in {*np.argsort(steps)[-candidates:], *np.argsort(excess)[-candidates:]}:
        (low, high), (below, above) = values[index : index + 2], strains[index : index + 2]
        for _ in range(halvings):
            middle = (low + high) / 2
            between = strain_at(middle)
            if _change(below, between) > _change(between, above):
                high, above = middle, between
            else:
                low, below = middle, between
        jumps.append((_change(below, above), low))
    return max(jumps)


def _change(first, second):
    return np.linalg.norm(first - second) / max(np.linalg.norm(first), np.linalg.norm(second))
