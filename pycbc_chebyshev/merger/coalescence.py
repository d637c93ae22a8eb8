"""The whole signal: an inspiral of finite mass, joined to the plunge of a test mass. Compiled.

A finite mass raises the last stable orbit's frequency and the ringdown's by nearly one factor, so the plunge is
stretched in frequency until its ringdown is the remnant's.
"""

import cython

from pycbc_chebyshev.merger import peak
from pycbc_chebyshev.merger.grid import COUNTER_FADE

if not cython.compiled:
    from math import atan2, cos, sin, sqrt

    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.inspiral.mode_group import ModeGroup
    from pycbc_chebyshev.inspiral.mode_list import ModeList
    from pycbc_chebyshev.inspiral.segments import SegmentTables
    from pycbc_chebyshev.merger.join import Join, smooth_step
    from pycbc_chebyshev.merger.plunge import CounterRotating, Plunge
    from pycbc_chebyshev.merger.remnant import remnant, ringdown_frequency


class Coalescence:
    """A `Dynamics` with t = 0 at the peak of |h22|. y = 1 is the hole's last stable orbit, stretched.

    A time t is kept as the slope 2 Ω_unit t that it gives the phase in y. Without `both_senses` the ringdown
    that turns against the orbit is left out.
    """

    def __init__(self, binary: Binary, modes: ModeList, both_senses: bool = True) -> None:
        self._modes, self._v_lso = modes, binary.v_lso
        final_mass, final_spin = remnant(binary)
        stretch: float = ringdown_frequency(final_spin) / (final_mass * ringdown_frequency(binary.hole_spin))
        self.orbital_frequency = stretch * self._v_lso**3
        self._join = Join(binary, modes, stretch)
        eta: float = self._join.eta
        self._plunge = Plunge(binary.hole_spin, eta, modes)
        self._burst_slope = 2 * self._v_lso**3 * self._plunge.burst_time
        self._peak_y, self._peak_delay = peak.locate_peak(binary)

        # Against the orbit the remnant rings lower, not higher, and more weakly. So that part takes the final spin.
        self._counter_share = 1 - smooth_step(final_spin, COUNTER_FADE[0], COUNTER_FADE[1]) if both_senses else 0
        if self._counter_share:
            self._counter = CounterRotating(final_spin, eta, modes, final_mass * self.orbital_frequency)
        self.end_frequency = 0.0
        for mode in range(len(modes.chosen)):
            m: cython.int = modes.orders[mode]
            end: float = max(self._plunge.burst_end(mode), self._counter.end(mode) if self._counter_share else 0)
            self.end_frequency = max(self.end_frequency, self.orbital_frequency * m * end)

    def duration(self, y: float) -> float:
        from_y, from_peak = self._times_to_end(y)
        # At high spin the peak comes well before the plunge, and can precede y.
        return max(from_y, from_peak)

    def time_after_zero(self) -> float:
        return self._times_to_end(1.0)[1]

    def mode_groups(self, y_min: float, y_ref: float) -> tuple[list[ModeGroup], float]:
        y_ref = min(y_ref or self._peak_y, self._plunge.ringdown_y)
        chirp = self._join.chirp(self._plunge, min(y_min, y_ref, self._peak_y))
        shift: float = -self._peak_slope(chirp)
        groups = self._bursts(self._burst_slope + shift)
        for row, count in self._modes.first_rows_and_counts:
            groups.append(ModeGroup(row, chirp.pieces(row, count), shift))
        return groups, self._quadrupole_lag(chirp, y_ref) + shift * y_ref

    def _times_to_end(self, y: float) -> tuple[cython.double, cython.double]:
        """Return the times from y, and from the peak, until the ringdown has died away."""
        chirp = self._join.chirp(self._plunge, min(y, self._peak_y))
        end: float = self._burst_slope + 2 * self._v_lso**3 * self._plunge.ringdown_time
        start: float = chirp.phase_and_slope(min(y, 1.0))[1]
        return (end - start) / (2 * self.orbital_frequency), (end - self._peak_slope(chirp)) / (
            2 * self.orbital_frequency
        )

    def _peak_slope(self, chirp: SegmentTables) -> float:
        chirp_slope: float = chirp.phase_and_slope(min(self._peak_y, 1.0))[1]
        return self._burst_slope + chirp_slope + 2 * self.orbital_frequency * self._peak_delay

    def _burst_factor(self, mode: cython.int, m: float) -> cython.doublecomplex:
        """The burst's carrier is a line, with the burst's time as its slope and the burst's lag at y = 1."""
        turn: float = m * (self._burst_slope / 2 - self._plunge.burst_phase)
        return self._join.factors[mode] * sqrt(self._join.eta) * _turn(turn)

    def _quadrupole_lag(self, chirp: SegmentTables, y: float) -> float:
        """Return the whole phase lag of (2,2). Whole turns count, since odd m takes half of it."""
        mode: cython.int = self._modes.quadrupole
        carrier: float = chirp.phase_and_slope(min(y, 1.0))[0]
        burst, rough_lag = self._plunge.burst_and_lag(mode, y)
        on_carrier: cython.doublecomplex = self._burst_factor(mode, 2) * burst * _turn(carrier - self._burst_slope * y)
        if y < chirp.edges[chirp.segments]:
            on_carrier += chirp.shape(mode, y)
        left_over: cython.doublecomplex = on_carrier * _turn(rough_lag)
        return carrier + rough_lag - atan2(left_over.imag, left_over.real)

    def _bursts(self, slope: float) -> list[ModeGroup]:
        """Return each mode's burst, and its counter-rotating ringdown. Side by side, they share a carrier."""
        groups = []
        for mode in range(len(self._modes.chosen)):
            factor = self._burst_factor(mode, self._modes.orders[mode])
            groups.append(ModeGroup(mode, self._plunge.burst(mode), slope, factor))
            if self._counter_share:
                power: cython.int = self._modes.powers[mode]
                factor *= self._counter_share * self._v_lso ** (3 - power)
                groups.append(ModeGroup(mode, self._counter.ringdown(mode), slope, factor, True))
        return groups


@cython.cfunc
def _turn(angle: float) -> cython.doublecomplex:
    return cos(angle) + 1j * sin(angle)
