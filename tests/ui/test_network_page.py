from math import inf

import pytest
from streamlit.testing.v1 import AppTest

import pottsroute as pr
from pottsroute import samples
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

    def show(self, key, choice):
        self.app.session_state[key] = choice
        self.run(self.app)

    def upload(self, label, name, data):
        self.set("file_uploader", label, (name, data, "text/csv"))

    def says(self, kind, words):
        return any(words in element.value.replace("\\", "") for element in getattr(self.app, kind))


@pytest.fixture
def page(diamond):
    return Page(diamond)


def test_a_backbone_is_found_loaded_and_undone(page, diamond):
    page.set("text_input", "Search", "gdansk sndlib")
    page.widget("number_input", "Capacity").set_value(2)
    page.press("Load network")
    assert (page.problem.title, len(page.problem.requests)) == ("polska", 5)
    assert set(page.problem.network.capacities) == {2}
    page.press("Undo")
    assert page.problem == diamond
    page.press("Redo")
    assert page.problem.title == "polska"


def test_every_shape_generates_and_an_impossible_one_keeps_the_problem(page):
    page.show("network_source", "Generate")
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
    page.show("network_source", "Upload")
    page.upload("Network file", "links.csv", LINKS.replace(b"minutes", b"cost"))
    assert page.says("error", "Line 2 (Oslo → Lund)")
    assert page.problem == diamond
    page.set("selectbox", "Cost", "Column: km")
    assert not page.app.error
    assert page.problem.network.arcs()[0] == ("Oslo", "Lund", 500, inf)
    assert page.says("caption", "Costs come from 'km'")


def test_uploaded_requests_survive_a_change_of_option_and_a_faulty_table(page):
    page.show("network_source", "Upload")
    page.upload("Network file", "links.csv", LINKS)
    page.upload("Requests file", "calls.csv", b"sender,receivers\nOslo,Kiel\n")
    page.set("number_input", "Capacity where none", 3)
    page.set("selectbox", "Edges are", "One-way arcs")
    page.upload("Requests file", "calls.csv", b"sender,receivers\nOlso,Kiel\n")
    assert page.says("error", "Did you mean 'Oslo'")
    assert page.problem.network.arcs() == [("Oslo", "Lund", 500, 3), ("Lund", "Kiel", 300, 3)]
    assert page.problem.requests == (pr.Request("Oslo", ["Kiel"]),)


def test_a_node_is_removed_with_its_requests_and_comes_back(page, diamond):
    page.set("selectbox", "Node", "t")
    page.press("Remove node")
    assert (page.problem.network.names, page.problem.requests) == (("s", "a", "b"), ())
    assert page.says("caption", "2 requests went with it")
    page.press("Undo")
    assert page.problem == diamond


def test_a_cut_is_priced_and_kept(page):
    page.show("network_view", "Cut a link")
    page.set("multiselect", "Cut links", ["s – a"])
    assert page.says("markdown", "**1 of 2 routes moved** (s → t), and the total cost **rises by 2**")
    assert page.app.main.dataframe[0].value["Route after"].tolist() == ["s → b → t"]
    page.set("multiselect", "Cut links", ["s – a", "s – b"])
    assert page.says("error", "cannot be reached")
    page.press("Keep the cut")
    assert page.problem.network.link_count == 2
