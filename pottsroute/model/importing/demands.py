"""Traffic demands turned into requests, with their volumes or as one signal each."""

from pottsroute.model.errors import InputError
from pottsroute.model.importing.options import ALL
from pottsroute.model.importing.raw import Demand
from pottsroute.model.importing.words import caution
from pottsroute.model.limits import MAX_REQUESTS
from pottsroute.model.words import counted


def chosen_demands(
    demands: list[Demand], wanted: int | str | None, volumes: bool, notes: list[str]
) -> list[Demand]:
    """The ``wanted`` largest demands, largest first, or with None all of them in the file's order."""
    usable = [demand for demand in demands if demand.volume > 0 and demand.receivers != (demand.sender,)]
    if idle := len(demands) - len(usable):
        notes.append(f"Left out {counted(idle, 'demand')} with no volume, or from a node to itself.")
    chosen = usable if wanted is None else sorted(usable, key=lambda demand: -demand.volume)
    if isinstance(wanted, int):
        chosen = chosen[:wanted]
    if len(chosen) > MAX_REQUESTS:
        raise InputError(
            f"{len(chosen):,} demands are too many. Set the option demands to at most {MAX_REQUESTS:,}."
        )
    if len(chosen) < len(usable):
        notes.append(
            caution(
                f"Of {counted(len(usable), 'demand')}, only the largest {len(chosen):,} became requests; "
                f"the option demands sets how many, or {ALL!r}."
            )
        )
    if volumes:
        total = sum(demand.volume for demand in chosen)
        notes.append(f"The volumes of the {counted(len(chosen), 'request')} add up to {total:,.10g}.")
        return chosen
    if any(demand.volume != 1 for demand in chosen):
        notes.append(
            caution("Volumes are not used: each request is one signal. volumes=True (--volumes) keeps them.")
        )
    return [demand._replace(volume=1.0) for demand in chosen]
