"""Run a method on the problem without its chains, and lay the answer back over them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pottsroute.decomposition.chains import Contraction, contract
from pottsroute.model import Attempt, Energies, Frame, Problem, Recording, Run
from pottsroute.model.arrays import Floats, flattened

Router = Callable[[Problem, Run], Attempt]


def solve_contracted(problem: Problem, route: Router, run: Run) -> Attempt:
    if run.hurry() or (contraction := contract(problem)) is None:
        return route(problem, run)
    shrunk = contraction.problem.network.arc_count / problem.network.arc_count
    attempt = route(contraction.problem, replace(run, record_bytes=int(run.record_bytes * shrunk)))
    expander = _Expander(problem, contraction, attempt.recording)
    return replace(
        attempt,
        routes=[[arc for part in route for arc in contraction.chains[part]] for route in attempt.routes],
        prices=None if attempt.prices is None else expander.prices(attempt.prices),
        recording=attempt.recording
        and replace(attempt.recording, frames=tuple(map(expander.frame, attempt.recording.frames))),
    )


class _Expander:
    """A chain's choice belongs to its arc at the node that chooses. Along the rest, the load is passed on."""

    def __init__(self, problem: Problem, contraction: Contraction, recording: Recording | None) -> None:
        self._network, self._nodes, chains = problem.network, contraction.nodes, contraction.chains
        self._chain_numbers, self._arcs = flattened(chains)
        self._choices = [chain[-1 if recording and recording.transposed else 0] for chain in chains]
        capacities = self._network.capacities.tolist()
        self._narrowest = [min(chain, key=capacities.__getitem__) for chain in chains]

    def prices(self, prices: Floats) -> Floats:
        return self._laid(prices, self._narrowest, 0)

    def frame(self, frame: Frame) -> Frame:
        loads = self._laid(frame.loads[:, self._chain_numbers], self._arcs, 0)
        neurons = None if frame.neurons is None else loads.copy()
        if neurons is not None:
            neurons[:, self._choices] = frame.neurons
        return replace(
            frame,
            loads=loads,
            neurons=neurons,
            escapes=None if frame.escapes is None else self._on_nodes(frame.escapes, 0),
            prices=None if frame.prices is None else self.prices(frame.prices),
            energies=frame.energies and self._energies(frame.energies, frame.temperature),
            awake=None if frame.awake is None else self._on_nodes(frame.awake, True),
        )

    def _energies(self, energies: Energies, temperature: float) -> Energies:
        elsewhere = {"distance": np.inf, "escape": np.inf, "temperature": temperature, "step": 1, "unit": 1}
        terms = {name: values for name, values in vars(energies).items() if values is not None}
        return Energies(
            **{
                name: self._laid(values, self._choices, elsewhere.get(name, 0))
                for name, values in terms.items()
            }
        )

    def _laid(self, values: np.ndarray, arcs: np.ndarray | list[int], elsewhere: float) -> np.ndarray:
        whole = np.full((*values.shape[:-1], self._network.arc_count), elsewhere, values.dtype)
        whole[..., arcs] = values
        return whole

    def _on_nodes(self, values: np.ndarray, elsewhere: float) -> np.ndarray:
        whole = np.full((*values.shape[:-1], self._network.node_count), elsewhere, values.dtype)
        whole[..., self._nodes] = values
        return whole
