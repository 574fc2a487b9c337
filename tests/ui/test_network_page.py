from math import inf

import networkx as nx
import pytest
from streamlit.testing.v1 import AppTest

import pottsroute as pr
from pottsroute import samples
from pottsroute.formats import load_backbone
from pottsroute.ui.setup import Setup

LINKS = b"from,to,km,minutes\nOslo,Lund,500,-1\nLund,Kiel,300,4\n"


class Page:
    def __init__(self, problem):
        self.app = AppTest.from_file(str(samples.app_folder() / "pages" / "1_Network.py"), default_timeout=60)
        self.app.session_state["pottsroute_setup"] = Setup(problem)
        self.run(self.app)

    @property
    def problem(self):
        return self.app.session_state["pottsroute_setup"].problem

    def run(self, app_or_widget):
        assert not app_or_widget.run().exception

    def widget(self, kind, label):
        return next(widget for widget in getattr(self.app, kind) if widget.label.startswith(label))

    def set(self, kind, label, value):
        self.run(self.widget(kind, label).set_value(value))

    def press(self, label):
        self.run(self.widget("button", label).click())

    def show(self, view):
        self.set("segmented_control", "View", view)

    def source(self, name):
        self.run(self.app.segmented_control("source").set_value(name))

    def upload(self, label, name, data):
        self.set("file_uploader", label, (name, data, "text/csv"))

    def says(self, kind, words):
        return any(words in element.value.replace("\\", "") for element in getattr(self.app, kind))


@pytest.fixture
def page(diamond):
    return Page(diamond)


def test_a_backbone_is_found_loaded_and_undone(page, diamond):
    page.source("Library")
    page.set("text_input", "Search", "gdansk sndlib")
    page.widget("number_input", "Capacity").set_value(2.5)
    page.press("Load network")
    assert (page.problem.title, len(page.problem.requests), page.problem.has_volumes) == ("polska", 66, True)
    assert set(page.problem.network.capacities) == {2.5}
    assert page.app.session_state["pottsroute_setup"].method == "potts-plus"
    page.press("Undo")
    assert page.problem == diamond
    page.press("Redo")
    assert page.problem.title == "polska"


def test_every_shape_generates_and_an_impossible_one_keeps_the_problem(page):
    page.source("Generate")
    for shape in page.widget("selectbox", "Shape").options:
        page.set("selectbox", "Shape", shape)
        page.press("Generate network")
        assert page.problem.title.startswith(shape)
    kept = page.problem
    page.widget("number_input", "Bridges").set_value(40)
    page.press("Generate network")
    assert page.says("error", "from 1 to 6")
    assert page.problem == kept


def test_a_faulty_upload_keeps_the_problem_until_an_option_mends_it(page, diamond):
    page.source("Upload")
    page.upload("Network file", "links.csv", LINKS.replace(b"minutes", b"cost"))
    assert page.says("error", "Line 2 (Oslo → Lund)")
    assert page.problem == diamond
    page.set("selectbox", "Cost", "Column: km")
    assert not page.app.error
    assert page.problem.network.arcs()[0] == ("Oslo", "Lund", 500, inf)
    assert page.says("caption", "Costs come from 'km'")


def test_uploaded_requests_survive_a_change_of_option_and_a_faulty_table(page):
    page.source("Upload")
    page.upload("Network file", "links.csv", LINKS)
    page.upload("Requests file", "calls.csv", b"sender,receivers\nOslo,Kiel\n")
    page.set("number_input", "Capacity where none", 3)
    page.set("selectbox", "Edges are", "One-way arcs")
    page.upload("Requests file", "calls.csv", b"sender,receivers\nOlso,Kiel\n")
    assert page.says("error", "Did you mean 'Oslo'")
    assert page.problem.network.arcs() == [("Oslo", "Lund", 500, 3), ("Lund", "Kiel", 300, 3)]
    assert page.problem.requests == (pr.Request("Oslo", ["Kiel"]),)


@pytest.mark.parametrize(
    ("problem", "source"),
    [(load_backbone("sndlib/polska"), "Library"), (samples.load("islands"), "Sample")],
    ids=["library", "sample"],
)
def test_the_sidebar_shows_where_the_network_came_from(problem, source):
    page = Page(problem)
    assert page.app.segmented_control("source").value == source
    assert problem.title in page.app.sidebar.selectbox[0].format_func(page.app.sidebar.selectbox[0].value)


def test_a_cut_is_priced_and_kept(page):
    page.show("Cut links")
    page.set("multiselect", "Cut links", ["s – a"])
    assert page.says("markdown", "**1 of 2 routes moved** (s → t), and the total cost **rises by 2**")
    assert page.app.main.dataframe[0].value["Route after"].tolist() == ["s → b → t"]
    page.set("multiselect", "Cut links", ["s – a", "s – b"])
    assert page.says("markdown", "**2 requests left unrouted**] (s → t). No routing loses less.")
    page.press("Keep the cut")
    assert page.problem.network.link_count == 2


def test_every_link_is_cut_in_turn_and_ranked(page):
    page.show("Cut links")
    page.press("Cut every link in turn")
    table = page.app.main.dataframe[0].value
    assert len(table) == page.problem.network.link_count
    assert table["Unrouted"].tolist() == sorted(table["Unrouted"], reverse=True)
    assert table.set_index("Link").loc["s – a", ["Outcome", "Extra cost"]].tolist() == ["healed", 2]


def test_two_clicks_make_a_bare_network_a_problem_in_which_requests_compete():
    page = Page(pr.Problem(pr.Network.from_networkx(nx.wheel_graph(5))))
    page.show("Cut links")
    page.press("Draw a gravity matrix")
    assert len(page.problem.requests) == 20
    assert page.says("markdown", "nothing competes")
    page.press("Make capacities tight")
    assert not page.says("markdown", "nothing competes")
    assert pr.solve(page.problem, "potts-plus").legal
    assert not pr.solve(page.problem, "independent").legal
