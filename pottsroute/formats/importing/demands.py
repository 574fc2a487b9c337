"""Traffic demands, as SNDlib has them, turned into unit requests."""

from pottsroute.formats.importing.raw import RawNetwork
from pottsroute.formats.options import ALL, DEFAULT_DEMANDS
from pottsroute.model import InputError
from pottsroute.model.limits import MAX_REQUESTS
from pottsroute.model.words import counted


def largest_demands(
    raw: RawNetwork, wanted: int | str | None, notes: list[str]
) -> list[tuple[str, list[str]]]:
    """The requests for the largest demands. Equal demands keep the file's order."""
    if not raw.demands:
        if wanted is not None:
            notes.append("The option demands has no effect: the file has no demands.")
        return []
    for number, (source, target, _) in enumerate(raw.demands, 1):
        raw.check_known(source, f"Demand {number}")
        raw.check_known(target, f"Demand {number}")
    usable = [demand for demand in raw.demands if demand[0] != demand[1] and demand[2] > 0]
    if idle := len(raw.demands) - len(usable):
        notes.append(f"Left out {counted(idle, 'demand')} with no volume, or from a node to itself.")
    count = len(usable) if wanted == ALL else DEFAULT_DEMANDS if wanted is None else int(wanted)
    if count > MAX_REQUESTS:
        raise InputError(
            f"{count:,} demands are too many. Set the option demands to at most {MAX_REQUESTS:,}."
        )
    chosen = sorted(usable, key=lambda demand: -demand[2])[:count]
    notes.append(
        f"Of {counted(len(raw.demands), 'demand')}, the largest {len(chosen):,} became requests; the option "
        "demands sets how many. Volumes are not modelled: each request is one signal."
    )
    return [(source, [target]) for source, target, _ in chosen]
