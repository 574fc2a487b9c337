import pytest
from streamlit.testing.v1 import AppTest

LINKS = ("links.csv", b"from,to,km,minutes,bandwidth\na,b,2,7,10\nb,c,3,8,40\n", "text/csv")
DEMANDS = ("matrix.csv", b"O,D,Trips\na,c,7.5\n", "text/csv")


def panel():
    import streamlit as st

    from pottsroute.ui import state
    from pottsroute.ui.network.upload import upload_panel

    upload_panel()
    st.session_state["shown"] = state.problem()


@pytest.fixture
def app():
    return AppTest.from_function(panel, default_timeout=60).run()


def upload(app, *files):
    for file in files:
        app.file_uploader(key="network_file").upload(*file)
    assert not app.run().exception
    return app.session_state["shown"]


@pytest.mark.parametrize("batches", [[[DEMANDS, LINKS]], [[LINKS], [DEMANDS]], [[DEMANDS], [LINKS]]])
def test_a_network_and_its_demands_come_together_or_in_either_order(app, batches):
    for batch in batches:
        problem = upload(app, *batch)
    assert problem.volumes.tolist() == [7.5]
    assert problem.network.arcs()[0] == ("a", "b", 2, 10)


def test_rates_without_volumes_count_signals_and_say_so_apart(app):
    assert upload(app, LINKS).network.capacities.tolist() == [1, 1, 4, 4]
    assert "slowest link" in app.warning[0].value.replace("\u2060", "")


def test_a_columns_role_can_be_changed(app):
    upload(app, LINKS)
    assert [app.selectbox(key=f"read_role_{i}").value for i in range(5)] == [
        "source",
        "target",
        "cost",
        "",
        "capacity",
    ]
    app.selectbox(key="read_role_3").set_value("cost").run()
    app.selectbox(key="read_role_4").set_value("").run()
    app.selectbox(key="read_role_0").set_value("target").run()
    assert [box.value for box in app.selectbox if box.key.startswith("read_role_1")] == ["source"]
    assert ("a", "b", 7, float("inf")) in app.session_state["shown"].network.arcs()


def test_a_doubt_changes_nothing_until_a_reading_is_chosen(app):
    before = app.session_state["shown"]
    assert upload(app, ("doubt.csv", b"ref,here,there,km\nk,a,x,1\nm,b,y,2\n", "text/csv")) == before
    assert app.button(key="reading_1").click().run().session_state["shown"].network.names == tuple("abxy")
