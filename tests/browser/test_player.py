"""The player by itself, in the offline page."""

import re
import struct
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.model import Frame, Recording
from pottsroute.viz.player.scene import shown_frames
from pottsroute.viz.standalone import standalone_html

expect = pytest.importorskip("playwright.sync_api").expect


def recorded(name, **options):
    return pr.solve(samples.load(name), **{"record": True, "decompose": False, **options})


@pytest.fixture(scope="module")
def bridges():
    return recorded("three-bridges")


@pytest.fixture
def play(new_page, tmp_path):
    """Opens a result from a file with the network off. It waits at its last frame unless it is to move."""

    def open_file(result, moving=False, bookmark=None):
        path = tmp_path / "animation.html"
        path.write_text(standalone_html(result, bookmark), encoding="utf-8")
        page = new_page(offline=True, reduced_motion="no-preference" if moving else "reduce")
        page.goto(path.as_uri())
        page.locator("canvas").wait_for()
        return page

    return open_file


def session(page, expression):
    """Evaluated after the next drawing, with the player's session as ``s``."""
    drawn = "new Promise(requestAnimationFrame).then(() => node.shell.session)"
    return page.locator(".player").evaluate(f"(node) => {drawn}.then((s) => {expression})")


def picture(page):
    return session(page, "s.canvas.toDataURL()")


def test_it_plays_at_once_pauses_steps_and_scrubs(play, bridges):
    page = play(bridges, moving=True)
    slider = page.get_by_role("slider", name="Frame")
    expect(slider).not_to_have_value("0")
    page.get_by_role("button", name="Pause").click()
    slider.fill("10")
    hot = picture(page)
    page.get_by_role("button", name="Step forward").click()
    expect(slider).to_have_value("11")
    assert picture(page) != hot
    page.keyboard.press("ArrowLeft")
    expect(slider).to_have_value("10")
    assert picture(page) == hot
    expect(page.locator(".curve.saturation b")).to_have_text(f"{shown_frames(bridges)[10].saturation:.2f}")
    page.keyboard.press("End")
    expect(page.locator(".caption")).to_contain_text("Cost 47. Legal")
    expect(page.get_by_role("button", name="Replay")).to_be_visible()


def test_reduced_motion_waits_and_every_control_has_a_name(play, bridges):
    page = play(bridges)
    assert session(page, "[s.state.playing, s.state.position === s.movie.last]") == [False, True]
    for role in ("button", "slider", "combobox", "application"):
        assert page.get_by_role(role).count() == page.get_by_role(role, name=re.compile(r"\w")).count() > 0


def test_hover_drag_pan_and_zoom(play, bridges, node_place):
    page = play(bridges)
    page.get_by_role("button", name="Loads").click()
    (left, y), (right, _) = node_place(page, "F"), node_place(page, "I")
    page.mouse.move((left + right) / 2, y + 4)
    expect(page.locator(".tooltip")).to_contain_text("F → Icost2capacity2load2")
    for grip, expected in (((left, y), (right, y)), ((left + 80, y + 70), (right + 30, y + 20))):
        page.mouse.move(*grip)
        page.mouse.down()
        page.mouse.move(grip[0] + 30, grip[1] + 20)
        page.mouse.up()
        assert node_place(page, "I") == pytest.approx(expected, abs=1.5)
    assert node_place(page, "F") == pytest.approx((left + 60, y + 40), abs=1.5)
    page.keyboard.press("0")
    page.get_by_role("button", name="Zoom in").click()
    assert node_place(page, "I")[0] - node_place(page, "F")[0] == pytest.approx(1.4 * (right - left))


@pytest.mark.parametrize("name", ["three-bridges", "two-broadcasts"])
def test_the_inspector_shows_the_solvers_numbers(play, node_place, name):
    result = recorded(name)
    page, network, frame = play(result), result.problem.network, shown_frames(result)[25]
    page.get_by_role("slider").fill("25")
    page.mouse.click(*node_place(page, "C"))
    expect(page.get_by_role("region", name="Neuron inspector")).to_contain_text("Neuron at C")

    owners, others = (network.tails, network.heads)[:: -1 if result.recording.transposed else 1]
    arcs, parts = np.flatnonzero(owners == network.index("C")), frame.energies
    row = session(page, "s.state.focus")
    terms = np.array([parts.arc_cost, parts.distance[row], parts.load[row], parts.loop[row]], float)[:, arcs]
    energy = np.append(terms.sum(axis=0), parts.escape[arcs[0]])
    weights = np.exp((energy.min() - energy) / frame.temperature)
    expected = np.column_stack([*terms, energy[:-1], weights[:-1] / weights.sum(), frame.neurons[row, arcs]])
    rows = [text.split() for text in page.locator(".inspector tbody tr:first-child").all_inner_texts()]
    assert [row[0] for row in rows] == [*(network.names[node] for node in others[arcs]), "escape"]
    shown = [[float(cell.replace("%", "e-2").replace(",", "")) for cell in row[1:]] for row in rows[:-1]]
    assert np.array(shown) == pytest.approx(expected, abs=0.0051, rel=0.005)
    assert session(page, "s.state.heard") == others[arcs].tolist()
    factor = re.search(r"divides every cost by ([\d.]+),", page.locator(".inspector").inner_text())[1]
    assert network.costs[arcs] / float(factor) == pytest.approx(parts.arc_cost[arcs], rel=0.001)


def test_the_keyboard_reaches_a_neuron_and_presentation_mode(play, bridges):
    page = play(bridges)
    page.locator("canvas").focus()
    small = session(page, "s.camera.textScale")
    for key in ("n", "n", "Enter", "r", "f"):
        page.keyboard.press(key)
    expect(page.locator(".inspector header")).to_contain_text("Neuron at BB → M · last sweep")
    page.wait_for_function("document.fullscreenElement")
    assert session(page, "s.camera.textScale") > small
    page.keyboard.press("f")
    expect(page.locator(".presenting")).to_have_count(0)


def test_prices_polish_and_idle_arcs_show(play, diamond):
    result = pr.solve(diamond, "milp")
    plain = Frame.of_routes(diamond.network, result.route_arcs, "polish", "Rerouted request 1.")
    priced = replace(plain, prices=np.eye(diamond.network.arc_count)[0])
    page = play(replace(result, recording=Recording((priced, plain))))
    expect(page.locator(".caption")).to_have_text("PolishRerouted request 1.")
    unpriced = picture(page)
    page.get_by_role("slider").fill("0")
    assert picture(page) != unpriced
    idle = Recording((priced, plain), idle_arcs=np.ones(diamond.network.arc_count, bool))
    assert picture(play(replace(result, recording=idle))) != unpriced


def test_users_text_stays_text_in_the_page_and_in_saved_pictures(play, node_place):
    name = "</script><i>&$x"
    network = pr.Network.from_arcs([(name, "b", 1, 1), ("b", name, 1, 1)])
    page = play(pr.solve(pr.Problem(network, [pr.Request(name, "b")], name, name), record=True))
    expect(page.get_by_role("heading", level=1)).to_contain_text(name)
    page.mouse.move(*node_place(page, name))
    expect(page.locator(".tooltip b")).to_have_text(name)
    saved = {}
    for kind in ("SVG", "PNG"):
        page.get_by_role("button", name="Save this frame").click()
        with page.expect_download() as download:
            page.get_by_role("button", name=kind).click()
        saved[kind] = download.value.path().read_bytes()
    drawing = ElementTree.fromstring(saved["SVG"])
    assert name in drawing.itertext()
    assert drawing.findall("{*}polygon[@fill='#0072b2']")
    assert struct.unpack(">4sI", saved["PNG"][12:20]) == (b"IHDR", 3000)


def test_a_notebook_shows_the_same_player(new_page, bridges):
    page = new_page(offline=True, reduced_motion="reduce")
    page.set_content(bridges._repr_html_())
    expect(page.frame_locator("iframe").locator(".caption")).to_contain_text("Cost 47")
    # A notebook that is not trusted leaves only this.
    expect(page.locator("p")).to_contain_text("legal, cost 47 from potts")


def test_a_mark_leads_to_its_event_and_a_faulty_bookmark_is_ignored(play, bridges):
    page = play(bridges, bookmark={"view": "none", "focus": 4, "frame": 9999, "neuron": -1})
    assert session(page, "[s.state.view, s.state.solo, s.state.inspected]") == ["neurons", False, None]
    mark = page.locator(".mark").last
    mark.click()
    expect(page.locator(".caption")).to_contain_text(mark.get_attribute("title"))
    page.keyboard.press("m")
    expect(page.locator(".caption")).to_contain_text("Cost 47")
