"""Where capacity is short, what more of it would save, and how low the busiest arc can be."""

import numpy as np
import pandas as pd
import streamlit as st

from pottsroute.model import Result
from pottsroute.model.arrays import Floats
from pottsroute.model.legality import allowed
from pottsroute.model.words import counted
from pottsroute.solve.utilisation import least_utilisation
from pottsroute.ui import jobs, memory
from pottsroute.ui.component import seen
from pottsroute.ui.text import escape, number
from pottsroute.viz.charts import utilisation_chart

_SLOT = "least_utilisation"
_SAVING = "Saving per unit more"
# The prices of arcs that are never short fade, but need not reach 0.
_FAINT_PRICE = 0.01


def show_bottlenecks(result: Result) -> None:
    shortest = jobs.solve(result.problem, "independent", decompose=False, slot="shortest_paths")
    if shortest.failed_requests:
        st.button("Find the shortest paths again", on_click=jobs.forget, args=("shortest_paths",))
        return
    table = bottleneck_table(result, shortest)
    st.markdown(_summary(result, shortest, table))
    if len(table):
        share = st.column_config.NumberColumn(format="%.1f%%")
        explained = "The arc's price at the end of the annealing: an estimate, and only for a small increase."
        columns = {
            "On shortest paths": share,
            "Now": share,
            _SAVING: st.column_config.NumberColumn(format="%.3g", help=explained),
        }
        st.dataframe(table, hide_index=True, column_config=columns, height=min(38 + 35 * len(table), 283))
    chart = utilisation_chart(result.problem.network, utilisations(shortest), utilisations(result))
    # Loading Plotly holds a browser up for seconds, which must not happen while the user watches the film.
    if seen("utilisation_chart", chart.layout.height):
        st.plotly_chart(chart, config={"displaylogo": False, "modeBarButtons": [["toImage"]]})
    _least_utilisation(result)


def arc_loads(result: Result) -> Floats:
    network = result.problem.network
    return np.array([result.loads.get(network.arc_labels(arc), 0) for arc in range(network.arc_count)], float)


def utilisations(result: Result) -> Floats:
    loads, capacities = arc_loads(result), result.problem.network.capacities
    return np.divide(loads, capacities, out=np.zeros_like(loads), where=capacities > 0)


def bottleneck_table(result: Result, shortest: Result) -> pd.DataFrame:
    """The arcs that have a price, the dearest first, and those that either routing overloads."""
    network = result.problem.network
    before, after = utilisations(shortest), utilisations(result)
    prices = np.array([result.prices.get(network.arc_labels(arc), 0.0) for arc in range(network.arc_count)])
    short = (prices > _FAINT_PRICE * prices.max()) | (np.maximum(before, after) > allowed(np.ones(1)))
    arcs = [arc for arc in np.lexsort((-before, -prices)) if short[arc] and network.capacities[arc] > 0]
    return pd.DataFrame(
        {
            "Arc": [network.arc_name(arc) for arc in arcs],
            **({_SAVING: prices[arcs]} if result.prices and result.legal else {}),
            "Capacity": network.capacities[arcs],
            "On shortest paths": 100 * before[arcs],
            "Now": 100 * after[arcs],
        }
    )


def _summary(result: Result, shortest: Result, table: pd.DataFrame) -> str:
    if shortest.legal:
        return "There is no bottleneck: every request fits on its shortest path."
    overloaded = counted(len(shortest.overloaded_arcs), "arc")
    words = f"Shortest paths would overload {overloaded}, up to {shortest.utilisation:.0%} of capacity."
    if not result.legal:
        return words
    if (least := sum(shortest.route_costs)) < result.cost and least:
        words += f" This routing fits, and costs {result.cost / least - 1:.2%} more."
    if _SAVING not in table:
        offer = " The method **Potts plus** also tells what more capacity would save."
        return words if result.method == "potts-plus" else words + offer
    dearest = table.iloc[0]
    saving = number(float(f"{dearest[_SAVING]:.2g}"))
    return f"{words} More capacity on **{escape(dearest['Arc'])}** would save most: about {saving} a unit."


def _least_utilisation(result: Result) -> None:
    problem = result.problem
    if not (jobs.started(_SLOT, problem) or st.button("How low can the busiest arc be?")):
        return
    least = jobs.run(
        _SLOT,
        problem,
        lambda report: least_utilisation(problem, progress=report),
        "Spreading the load",
        memory=memory.to_solve(problem, "potts-plus"),
    )
    st.info(f"Whatever the cost: {escape(least.message)}")
    if jobs.stopped(_SLOT):
        st.button("You stopped this search. Search again", on_click=jobs.forget, args=(_SLOT,))
