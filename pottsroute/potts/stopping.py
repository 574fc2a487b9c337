"""When an annealing is over."""

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.additions import LOWEST_TEMPERATURE
from pottsroute.potts.field import MeanField
from pottsroute.potts.readout import routes_of
from pottsroute.potts.variants import ShortestPath

_SATURATED = 1 - 1e-6
_STILL = 1e-9
# In the cold, a neuron that moves less than this only finishes a choice that it has made.
_RESTING = 2e-3
# With volumes, a few requests may still be trading places at the lowest temperature.
_SWEEPS_TO_DECIDE = 100


class StopCriterion:
    """Equation (A2): the neurons are saturated and still, or the lowest temperature is reached.

    Attributes:
        patient: the run began cold, so the lowest temperature is no end, and the distances must rest too.
        thorough: with this project's additions, which wait for complete routes and make PSU exact.
    """

    def __init__(self, field: MeanField, patient: bool, thorough: bool) -> None:
        self.field, self.thorough = field, thorough
        self.exact = thorough and isinstance(field.groups[0], ShortestPath)
        self.patient = patient or self.exact
        self.met, self._cold_sweeps = False, 0
        self._least_move = _RESTING**2 if patient else _STILL
        self._before: list[Floats] = []
        self._woken = np.zeros_like(field.awake)

    def __call__(self, temperature: float) -> bool:
        coldest = temperature <= LOWEST_TEMPERATURE
        self._cold_sweeps += coldest
        if not coldest and not self.sharp():
            self._before = []
            return False
        ended = self._still() or (coldest and not self.patient)
        self.met = ended and (self.exact or not self.thorough or self._nothing_to_wait_for(temperature))
        return self.met

    def sharp(self) -> bool:
        # A rough sum settles it for most of the annealing, and is several times faster.
        field, least = self.field, 1 - 1e-14 if self.exact else _SATURATED
        rough = sum(np.vdot(part, part) for group in field.groups for part in (group.neurons, group.escapes))
        return rough > 0.9 * field.neuron_count and field.saturation() > least

    def _still(self) -> bool:
        """Nothing has changed, although every node has had its turn."""
        field, before = self.field, self._before
        self._woken |= field.awake
        if before and not self._woken.all():
            return False
        self._woken[:] = False
        now = [field.neurons(), *(group.distances.copy() for group in field.groups if self.patient)]
        self._before = now
        if not before:
            return False
        if self.exact:
            return np.allclose(before[1], now[1], rtol=1e-14, atol=0)
        resting = (np.allclose(before[n], now[n], _RESTING, _RESTING) for n in range(1, len(now)))
        return np.square(now[0] - before[0]).max(initial=0) < self._least_move and all(resting)

    def _nothing_to_wait_for(self, temperature: float) -> bool:
        field = self.field
        rising = field.congestion.weight(temperature) < field.congestion.weight(0.0)
        deciding = not field.graph.equal_volumes and self._cold_sweeps < _SWEEPS_TO_DECIDE
        if (rising or deciding) and field.overloaded():
            return False
        # News travels one arc a sweep, so in a deep network a loop may need longer to come undone.
        return all(complete for _, complete in routes_of(field))
