"""Changing a run as it plays, on the annealing page."""

import json
import re

import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.viz.player.scene import shown_frames

expect = pytest.importorskip("playwright.sync_api").expect

STILL = {"reduced_motion": "reduce"}


def session(page, expression):
    drawn = "new Promise(requestAnimationFrame).then(() => node.shell.session)"
    return page.locator(".player").evaluate(f"(node) => {drawn}.then((s) => {expression})")


def frames(page):
    return session(page, "s.film.frames.map(({ cost, temperature }) => [cost, temperature])")


def pins(page):
    return page.locator(".mark.change")


@pytest.fixture
def link_place(node_place):
    def middle(page, tail, head):
        (left, top), (right, bottom) = node_place(page, tail), node_place(page, head)
        return (left + right) / 2, (top + bottom) / 2 + 2

    return middle


def test_a_cut_plays_on_from_its_frame_and_replays_from_the_link_and_the_file(
    visit, new_page, settle, node_place, link_place, tmp_path
):
    page = visit()
    slider = page.get_by_role("slider", name="Frame")
    # On a slow machine the film may have ended by now. Rewinding it this way gives the player no focus.
    session(page, "s.set({ position: 0, playing: false })")
    page.keyboard.press("Space")
    assert session(page, "s.state.playing")
    page.get_by_role("button", name="Zoom in").click()
    slider.fill("55")
    uncut, place = frames(page), node_place(page, "F")
    page.mouse.click(*link_place(page, "F", "I"))
    page.get_by_role("button", name="Cut the link").click()
    expect(pins(page)).to_have_attribute("title", "Cut F – I")
    assert session(page, "s.state.playing && s.state.position >= 56")
    settle(page)
    assert node_place(page, "F") == place

    problem = samples.load("three-bridges")
    first = pr.solve(problem, record=True, decompose=False)
    arcs = [(a, b, cost, 0 if {a, b} == {"F", "I"} else room) for a, b, cost, room in problem.network.arcs()]
    healed = pr.solve(
        pr.Problem(pr.Network.from_arcs(arcs, problem.network.labels), problem.requests),
        start=pr.Resume(first, first.recording.frames.index(shown_frames(first)[55])),
        record=True,
    )
    film = frames(page)
    assert film[:56] == uncut[:56]
    assert film[56] == pytest.approx(
        [getattr(healed.recording.frames[0], n) for n in ("cost", "temperature")], 1e-3
    )
    with page.expect_download() as download:
        page.get_by_role("button", name="Result (JSON)").click()
    assert json.loads(download.value.path().read_text())["cost"] == healed.cost > first.cost

    slider.fill("60")
    page.get_by_role("button", name="Request 2").click()
    page.mouse.click(*node_place(page, "F"))
    page.wait_for_url(re.compile("neuron=5"))
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_test_id("stCode")).to_contain_text("neuron=5")
    with page.expect_download() as download:
        page.get_by_role("button", name="Animation (HTML)").click()
    download.value.save_as(tmp_path / "film.html")
    for address in (page.url, (tmp_path / "film.html").as_uri()):
        again = new_page(**STILL)
        again.goto(address)
        expect(again.locator(".inspector header")).to_contain_text("Neuron at FB → M")
        assert frames(again) == film
        assert session(again, "s.state.position") == 60
    expect(again.get_by_role("slider", name="Temperature")).to_have_count(0)


def test_a_link_is_changed_and_mended_and_an_earlier_change_is_undone(visit, link_place):
    page = visit("?v=1&sample=three-bridges&do=end~arc_5_8_2_0~arc_8_5_2_0", **STILL)
    page.mouse.click(*link_place(page, "F", "I"))
    page.get_by_role("button", name="Mend the link").click()
    expect(pins(page).nth(1)).to_have_attribute("title", "Mended F – I")
    assert session(page, "s.movie.network.capacities") == session(
        page, "s.film.acts[0].movie.network.capacities"
    )

    page.get_by_role("slider", name="Frame").fill("20")
    page.mouse.click(*link_place(page, "F", "I"))
    page.get_by_role("spinbutton", name="Cost").fill("0")
    page.get_by_role("spinbutton", name="Capacity").fill("")
    page.keyboard.press("Enter")
    expect(pins(page)).to_have_count(1)
    expect(pins(page)).to_have_attribute("title", "Set F – I to cost 0, capacity unlimited")
    page.get_by_role("button", name="Undo: Set").click()
    expect(pins(page)).to_have_count(2)


def test_requests_come_and_go_and_keep_their_colours(visit, node_place):
    page = visit(**STILL)
    colours = "Object.fromEntries(s.movie.requests.map(({ name, colour }) => [name, colour]))"
    before = session(page, colours)
    page.get_by_role("button", name="Request 2: B → M").click()
    page.get_by_role("button", name="Drop the request").click()
    expect(pins(page)).to_have_attribute("title", "Dropped B → M")
    page.get_by_role("button", name="Add request").click()
    for name in "EKN":
        page.mouse.click(*node_place(page, name))
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.get_by_text("PMM · multiple multicast")).to_be_visible()
    expect(pins(page)).to_have_count(2)
    after = session(page, colours)
    assert after.pop("E → K, N") not in before.values()
    assert after == {name: colour for name, colour in before.items() if name != "B → M"}
    page.get_by_role("button", name="Request 3: D → N").click()
    page.keyboard.press("Home")
    expect(page.get_by_role("button", name="Request 4: D → N")).to_have_attribute("aria-pressed", "true")


def test_the_thermometer_holds_through_a_cut_and_quenches(visit, link_place):
    page = visit()
    page.get_by_role("combobox", name="Speed").select_option("4")
    page.get_by_role("slider", name="Frame").fill("50")
    temperature = frames(page)[50][1]
    page.locator(".knob").click()
    expect(page.locator(".flag")).to_have_text("Held. Play cools on.")
    page.mouse.move(*link_place(page, "F", "I"))
    page.keyboard.press("x")
    expect(pins(page)).to_have_count(2)
    expect(page.locator(".flag")).to_have_text("Held. Play cools on.")
    held = [now for _, now in frames(page)[51 : session(page, "s.state.position") + 1]]
    assert held == pytest.approx([temperature] * len(held), rel=0.01)

    tube = page.locator(".tube").bounding_box()
    page.locator(".knob").hover()
    page.mouse.down()
    page.mouse.move(tube["x"], tube["y"] + tube["height"] + 20)
    page.mouse.up()
    expect(pins(page).nth(2)).to_have_attribute("title", "Quenched")
    assert session(page, "s.film.acts[3].movie.frames[0].temperature") == 1e-5


def test_a_dragged_node_stays_without_a_solve_and_a_new_parameter_leaves_ghosts(visit, settle, node_place):
    page = visit(**STILL)
    page.get_by_role("slider", name="Frame").fill("20")
    run, layout = session(page, "[s.film.run, s.movie.network.id]")
    (x, y), other = node_place(page, "B"), node_place(page, "N")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 25, y + 20)
    page.mouse.up()
    expect(page.locator(".player")).not_to_have_js_property("shell.session.movie.network.id", layout)
    assert session(page, "[s.film.run, s.state.position]") == [run, 20]
    assert [*node_place(page, "B"), *node_place(page, "N")] == pytest.approx([x - 25, y + 20, *other], abs=1)
    expect(page.locator(".ghost")).to_have_count(0)

    page.get_by_role("spinbutton", name="Seed").fill("1")
    page.keyboard.press("Enter")
    expect(page.locator(".curve.cost .ghost polyline")).to_have_attribute("points", re.compile(r"\d"))
    expect(page.locator(".curve.cost")).to_contain_text("run before: 47")


@pytest.mark.parametrize("shape", ["portrait", "landscape"])
def test_on_a_phone_the_picture_leads_and_a_finger_cuts_a_link(phone, shape, node_place, link_place):
    page = phone("", shape)
    screen, picture = page.viewport_size, page.locator(".player canvas").bounding_box()
    assert picture["width"] * picture["height"] >= 0.45 * screen["width"] * screen["height"]
    expect(page.locator(".transport .round")).to_be_in_viewport(ratio=1)
    page.get_by_role("slider", name="Frame").fill("55")
    page.touchscreen.tap(*link_place(page, "F", "I"))
    page.get_by_role("button", name="Cut the link").tap()
    expect(pins(page)).to_have_count(1)
    page.get_by_role("slider", name="Frame").fill("55")
    page.touchscreen.tap(*node_place(page, "O"))
    expect(page.locator(".inspector .worked")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Presentation mode").tap()
    assert page.get_by_role("slider", name="Frame").bounding_box()["width"] > 300
