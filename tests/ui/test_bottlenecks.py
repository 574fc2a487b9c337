import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import pottsroute as pr
from pottsroute import samples
from pottsroute.generate import gravity_requests, grid_network
from pottsroute.solve.interventions import Intervention
from pottsroute.solve.utilisation import least_utilisation
from pottsroute.ui import traffic
from pottsroute.ui.anneal.bottlenecks import bottleneck_table, utilisations
from pottsroute.ui.requests import typed_requests
from pottsroute.ui.tightness import with_fitted_volumes, with_tight_capacities
from pottsroute.viz.charts import utilisation_chart


def two_ways(requests, capacity):
    """From s to t for 2 by way of a, and for 5 by way of b."""
    arcs = [("s", "a", 1, capacity), ("a", "t", 1, None), ("s", "b", 2, capacity), ("b", "t", 3, None)]
    return pr.Problem(pr.Network.from_arcs(arcs), requests)


def test_the_price_of_a_bottleneck_is_what_more_capacity_saves():
    problem = traffic.example()
    result = pr.solve(problem, "potts-plus")
    table = bottleneck_table(result, pr.solve(problem, "independent"))
    assert result.legal
    name, saving, capacity, before, now = table.iloc[0]
    assert before > 100 >= now > 95
    ends = name.split(" → ")
    cost = problem.network.costs[problem.network.arc_between(*map(problem.network.index, ends))]
    wider = Intervention(arcs=((*ends, cost, capacity + 10),)).apply(problem)
    assert (result.cost - pr.solve(wider, "potts-plus").cost) / 10 == pytest.approx(saving, rel=0.35)


def test_the_chart_pairs_each_arcs_utilisation_before_and_after():
    problem = two_ways([pr.Request("s", ["t"], 3), pr.Request("s", ["t"], 2)], 4)
    shares = (utilisations(pr.solve(problem, method)) for method in ("independent", "milp"))
    before, after = utilisation_chart(problem.network, *shares).data
    assert (before.customdata, before.y, after.y) == (("s → a", "s → b"), (1.25, 0), (0.75, 0.5))


def test_the_chart_shows_names_as_text():
    network = pr.Network.from_arcs([("<b>a</b>", "b", 1, 1)])
    assert "<b>" not in str(utilisation_chart(network, np.ones(1), np.ones(1)).to_dict())


def test_tight_capacities_leave_a_tenth_or_are_the_least_whole_number():
    large = two_ways([pr.Request("s", ["t"], volume) for volume in (3, 2, 2)], None)
    assert set(with_tight_capacities(large).network.capacities) == {4.4}
    assert set(with_tight_capacities(two_ways([pr.Request("s", ["t"])] * 5, None)).network.capacities) == {3}
    with pytest.raises(pr.InputError, match="No capacity is enough"):
        with_tight_capacities(two_ways([pr.Request("t", ["s"])], None))


def test_a_gravity_matrix_is_scaled_to_the_capacities_that_there_are():
    network = grid_network(2, 2, capacity_range=(10**9, 2 * 10**9))
    problem = with_fitted_volumes(pr.Problem(network, gravity_requests(network)))
    assert least_utilisation(problem).utilisation == pytest.approx(1 / 1.1, abs=0.03)


def test_a_typed_request_has_the_volume_in_its_row(diamond):
    rows = [("s", "t", 2.5), ("s", "a", np.nan)]
    assert typed_requests(rows, diamond.network) == [pr.Request("s", ["t"], 2.5), pr.Request("s", ["a"])]
    with pytest.raises(pr.InputError, match=r"Row 1: .*volume 0"):
        typed_requests([("s", "t", 0.0)], diamond.network)


def test_the_result_opens_on_its_bottlenecks_and_builds_other_tables_when_asked():
    app = AppTest.from_file(str(samples.app_folder() / "app.py"), default_timeout=60)
    app.query_params.update(v="1", sample="large-and-small")
    (table,) = app.run().dataframe
    assert table.value[["Arc", "On shortest paths", "Now"]].values.tolist() == [["E → F", 160, 100]]
    next(button for button in app.button if button.label.startswith("How low")).click().run()
    assert "62.5% of its capacity. All traffic could grow by 60.0%" in app.info[-1].value.replace("\\", "")
    app.session_state["result_routes_False"] = True
    assert app.run().dataframe[-1].value["Volume"].tolist() == [5, 1, 1, 1]
