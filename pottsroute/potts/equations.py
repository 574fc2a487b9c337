"""The paper's equations, each under its number, and nothing else.

Axes come in this order: choices i → j or nodes i, then requests r, then sources a. A ``patch`` says which
nodes are meant. Equations (6) and (13) are in ``propagator.py``.
"""

from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.graph import Patch

# The probabilities of some nodes' arcs, and of their escapes.
Choice = tuple[Floats, Floats]

# A choice this many temperatures above the best gets no probability at all: tiny numbers are slow.
_CUTOFF = 30.0
_AT_CUTOFF = {precision: np.exp(np.full(1, -_CUTOFF, precision))[0] for precision in (np.float32, np.float64)}
# Guards on two denominators.
MAX_LOOP_FRACTION = 1 - 1e-4
_MIN_AVOIDANCE = 1e-6


class Terms(NamedTuple):
    """The parts of the local energy that are added to an arc's cost: D, α E_load and γ E_loop."""

    distance: Floats
    load: Floats | float = 0.0
    loop: Floats | float = 0.0


def local_energy(costs: Floats, terms: Terms) -> Floats:
    """Equations (2), (5), (17) and (21): E_ij = d_ij + D + α E_load + γ E_loop.

    D is D_j for a unicast and D̃_ij - d_ij for a multicast. A lone request has no load term, and a lone
    unicast no loop term either.
    """
    energies = terms.distance + costs
    for penalty in (terms.load, terms.loop):
        if isinstance(penalty, np.ndarray):
            energies += penalty
    return energies


def boltzmann(patch: Patch, energies: Floats, escape: float, temperature: float, total: Floats) -> Choice:
    """Equations (4) and (12): v_ij = exp(-E_ij / T) / Σ_k exp(-E_ik / T).

    The escape is one of the k. Each neuron is multiplied by ``total``, which is 0 at the root.
    """
    lowest = np.minimum(patch.min(energies), escape)
    weights = patch.spread(lowest)
    weights -= energies
    weights, escapes = _weights(weights, temperature), _weights(lowest - escape, temperature)
    factor = total / (patch.sum(weights) + escapes)
    weights *= patch.spread(factor)
    return weights, escapes * factor


def _weights(savings: Floats, temperature: float) -> Floats:
    savings *= 1 / temperature
    np.exp(savings.clip(-_CUTOFF, 0, out=savings), out=savings)
    savings -= _AT_CUTOFF[savings.dtype.type]
    return savings


def expected_energy(patch: Patch, energies: Floats, escape: float, choice: Choice) -> Floats:
    """Equations (3) and (11): D_i = Σ_j v_ij E_ij, the escape included."""
    neurons, escapes = choice
    return patch.sum(neurons * energies) + escapes * escape


def presence(from_sources: Floats, returns: Floats) -> Floats:
    """Equation (7): F_i = P_ai / P_ii, how much node i lies on the path from source a. At most 1."""
    return np.minimum(np.divide(from_sources, returns[:, :, None], order="C"), 1)


def request_load(patch: Patch, presences: Floats, neurons: Floats) -> Floats:
    """Equation (18): L^r_ij = 1 - Π_a (1 - v_ij P_ai / P_ii). With one source it is F_i v_ij."""
    shares = patch.spread(presences)
    shares *= neurons[:, :, None]
    return shares[:, :, 0] if shares.shape[2] == 1 else 1 - (1 - shares).prod(axis=2)


def load_penalty(load: Floats, capacities: Floats, own: Floats, volumes: Floats) -> Floats:
    """Equations (8) and (9): E_load = W(X + 1) - W(X), where W(X) = max(X, 0) and X = L - L^r - C.

    With a volume w it is the overload added for each unit, (W(X + w) - W(X)) / w, where X = L - w L^r - C.
    That is X / w + 1 cut to [0, 1].
    """
    penalty = ((load - capacities)[:, None] / volumes + 1) - own
    return penalty.clip(0, 1, out=penalty)


def loop_penalty(back: Floats, returns: Floats, gamma: float) -> Floats:
    """Equation (10), times γ: E_loop = Y / (1 - Y), where Y = P_ji / P_ii."""
    fractions = np.minimum(back / returns, MAX_LOOP_FRACTION, order="C")
    return gamma * fractions / (1 - fractions)


def avoidance(presences: Floats) -> Floats:
    """Equation (15), right: F_ai = 1 - P_ai / P_ii, how much the path from source a avoids node i."""
    return np.maximum(1 - presences, _MIN_AVOIDANCE)


def distance_to_paths(
    patch: Patch, avoidances: Floats, costs: Floats, ahead: Floats, escape: float, choice: Choice
) -> Floats:
    """Equations (15) and (20): D^{ia} = F_ai Σ_j v_ij (d_ij + D^{ja}). ``ahead`` is D^{ja}."""
    onward = patch.sum(ahead * choice[0][:, :, None])
    onward += expected_energy(patch, costs, escape, choice)[:, :, None]
    return avoidances * onward


def distance_to_tree(
    patch: Patch, avoidances: Floats, ahead: Floats, softness: float, counted: Floats | None = None
) -> Floats:
    """Equations (16) and (19): D̃_ij - d_ij = Σ_a D^{ja} u_a / Σ_a u_a, where u_a = exp(-D^{ja} / F_ai κT).

    ``ahead`` is D^{ja} and ``softness`` is κT. The sums leave out the sources where ``counted`` is 0.
    """
    weights = ahead * patch.spread((-1 / softness) / avoidances)
    weights -= weights.max(axis=2, keepdims=True)
    np.exp(weights.clip(-40, 0, out=weights), out=weights)
    if counted is not None:
        weights *= counted
    return np.einsum("ars,ars->ar", weights, ahead) / np.einsum("ars->ar", weights)


def mean_square_change(change: Floats, neuron_count: int) -> float:
    """Equation (A1): (Δv)² = Σ_rij (Δv^r_ij)² / R (N - 1)."""
    return float(np.square(change).sum()) / neuron_count


def saturation(components: list[Floats], neuron_count: int) -> float:
    """Equation (A2), first term: Σ_rij (v^r_ij)² / R (N - 1), which is 1 when every neuron has decided."""
    return sum(float(np.square(part).sum(dtype=float)) for part in components) / neuron_count
