import socket
import sys
from types import SimpleNamespace

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

import pottsroute as pr
from pottsroute import samples
from pottsroute.solve import METHODS
from pottsroute.ui import jobs
from pottsroute.ui.anneal.outcome import load_table, route_table
from pottsroute.ui.changed import changed_settings
from pottsroute.ui.requests import typed_requests


def opened(**query):
    app = AppTest.from_file(str(samples.app_folder() / "app.py"), default_timeout=60)
    app.query_params.update(query)
    app.session_state["parameters"] = True
    return ran(app)


def ran(app_or_widget):
    app = app_or_widget.run()
    assert not app.exception
    return app


def setup(app):
    return app.session_state["pottsroute_setup"]


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def test_the_first_screen_solves_a_sample_and_names_the_variant():
    app = opened()
    assert app.title[0].value == "Three bridges"
    assert any("PMU · multiple unicast" in text.value for text in app.markdown)
    assert labelled(app.metric, "Total cost").value == "47"
    assert not app.toggle("decompose").value


def test_every_method_is_offered_with_all_its_parameters():
    app = opened(v="1", sample="one-arc-for-two")
    for name, method in METHODS.items():
        ran(app.selectbox("method").set_value(name))
        shown = {widget.label for widget in (*app.number_input, *app.checkbox, *app.selectbox) if widget.help}
        assert shown >= {setting.label for setting in method.parameters.settings().values()}
        assert app.session_state["pottsroute_jobs"]["anneal"].value.method == (
            "milp" if name == "auto" else name
        )


def test_parameters_survive_a_change_of_method_until_they_are_reset():
    app = opened(v="1", sample="one-arc-for-two")
    ran(app.number_input("parameter_potts_cooling").set_value(0.5))
    ran(app.selectbox("method").set_value("independent"))
    ran(app.selectbox("method").set_value("potts"))
    assert app.number_input("parameter_potts_cooling").value == setup(app).parameters.cooling == 0.5
    ran(labelled(app.button, "Reset to defaults").click())
    assert setup(app).parameters == pr.PottsParameters()


def test_the_paper_as_printed_is_one_click_and_shows_as_a_changed_setting():
    app = opened(v="1", sample="shortest-path")
    ran(labelled(app.button, "As printed in the paper").click())
    assert setup(app).parameters == pr.PottsParameters.as_printed()
    assert changed_settings(setup(app)) == ["As printed in the paper"]


def test_a_links_parameters_end_with_its_problem():
    app = opened(v="1", sample="one-arc-for-two", seed="4", **{"p.quench": "true"})
    assert setup(app).parameters.quench
    ran(app.selectbox("sample").set_value("shortest-path"))
    assert setup(app).settings == {"seed": 4}


def test_share_gives_the_machines_address_when_it_serves_a_class(monkeypatch):
    def card(address):
        return [SimpleNamespace(family=socket.AF_INET, address=address)]

    cards = {"loopback": card("127.0.0.1"), "unplugged": card("192.0.2.1"), "wireless": card("192.0.2.7")}
    monkeypatch.setattr("psutil.net_if_addrs", lambda: cards)
    monkeypatch.setattr(
        "psutil.net_if_stats", lambda: {n: SimpleNamespace(isup=n != "unplugged") for n in cards}
    )
    monkeypatch.setattr(type(st.context), "url", "http://localhost:8501")
    get_option = st.get_option
    monkeypatch.setattr(
        st, "get_option", lambda name: "0.0.0.0" if name == "server.address" else get_option(name)
    )
    app = opened(v="1", sample="shortest-path")
    app.session_state["share"] = True
    assert ran(app).code[0].value == "http://192.0.2.7:8501/?v=1&sample=shortest-path&method=potts&seed=0"
    assert not app.warning


def test_looking_at_another_source_neither_solves_again_nor_loses_the_problem(monkeypatch):
    app = opened(v="1", sample="one-arc-for-two")
    monkeypatch.setattr(jobs, "Claim", None)
    ran(app.segmented_control("source").set_value("Generate"))
    ran(app.segmented_control("source").set_value("Upload"))
    assert setup(app).sample == "one-arc-for-two"


def test_an_impossible_network_is_refused_and_what_was_typed_stays():
    app = opened(v="1", random="6,8,2,1,0")
    labelled(app.number_input, "Links").set_value(99)
    ran(labelled(app.button, "Generate network").click())
    assert "number of links" in app.error[0].value
    assert labelled(app.number_input, "Links").value == 99
    labelled(app.number_input, "Links").set_value(9)
    ran(labelled(app.button, "Generate network").click())
    assert setup(app).problem == pr.random_problem(6, 9, 2)


def test_a_problem_without_requests_asks_for_some():
    app = opened(v="1", sample="shortest-path", requests="none")
    assert any("no requests yet" in text.value for text in app.markdown)
    ran(labelled(app.button, "Draw five at random").click())
    assert len(setup(app).problem.requests) == 5


def test_a_bad_link_is_explained_above_a_working_page():
    app = opened(v="9")
    assert "version 9" in app.error[0].value
    assert app.success


def test_one_click_tells_how_far_the_optimum_is():
    app = opened(v="1", sample="one-arc-for-two")
    ran(app.button("ask_optimum").click())
    assert "This is the optimum" in app.info[0].value


def test_a_problem_too_large_to_draw_is_still_solved(monkeypatch):
    monkeypatch.setattr(sys.modules["pottsroute.viz.player.scene"], "MOST_ARCS", 5)
    app = opened(v="1", sample="one-arc-for-two")
    assert "too large to draw" in app.info[0].value
    assert labelled(app.metric, "Total cost").value == "10"


def test_typed_requests_skip_empty_rows_and_name_a_faulty_one(diamond):
    assert typed_requests([("", ""), (" s", "a, t")], diamond.network) == [pr.Request("s", ["a", "t"])]
    for row, complaint in [
        (("s", "x"), "no node 'x'"),
        (("", "t"), "sender is missing"),
        (("s", ""), "no receiver"),
    ]:
        with pytest.raises(pr.InputError, match=f"Row 2: .*{complaint}"):
            typed_requests([("s", "t"), row], diamond.network)


def test_the_tables_show_an_illegal_attempt(diamond):
    result = pr.solve(diamond, "independent")
    assert route_table(result)["Route"].tolist() == ["s → a → t"] * 2
    assert load_table(result).iloc[0].tolist() == ["s → a", 2, 1, "overloaded", 1]
