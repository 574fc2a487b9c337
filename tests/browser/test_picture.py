"""What the player draws, read from its pixels and its words."""

import numpy as np
import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.formats import load_backbone
from pottsroute.viz import palette
from pottsroute.viz.standalone import standalone_html

expect = pytest.importorskip("playwright.sync_api").expect

# The colours at points [share of the way along an arc, pixels to its right].
COLOURS_BESIDE = """async ({ shell: { session } }, [arc, points]) => {
    await new Promise(requestAnimationFrame);
    const { x, y, ux, uy, length } = session.camera.axis(arc);
    const context = session.canvas.getContext("2d");
    return points.map(([share, aside]) => {
        const place = [x + ux * length * share - uy * aside, y + uy * length * share + ux * aside];
        const [red, green, blue] = context.getImageData(...place.map(Math.floor), 1, 1).data;
        return "#" + [red, green, blue].map((value) => value.toString(16).padStart(2, "0")).join("");
    });
}"""


@pytest.fixture
def show(new_page):
    def open_result(result):
        page = new_page(offline=True, reduced_motion="reduce")
        page.set_content(standalone_html(result))
        page.locator("canvas").wait_for()
        return page

    return open_result


@pytest.fixture(scope="module")
def matrix():
    return pr.solve(load_backbone("germany50", volumes=True, capacity=160), "potts-plus", record=True)


def colours_across(page, arc, share=0.4):
    return page.locator(".player").evaluate(COLOURS_BESIDE, [arc, [[share, aside] for aside in range(1, 25)]])


def arc_between(result, tail, head):
    network = result.problem.network
    return network.arc_between(network.index(tail), network.index(head))


def test_the_competition_is_seen_without_a_click_and_ends_on_the_whole_routing(show):
    result = pr.solve(samples.load("three-bridges"), record=True, decompose=False)
    page, slider = show(result), "Frame"
    expect(page.get_by_role("button", name="Neurons")).to_have_attribute("aria-pressed", "true")
    last = int(page.get_by_role("slider", name=slider).input_value())
    for frame in (last, last - 1):
        page.get_by_role("slider", name=slider).fill(str(frame))
        for ends, requests in (("EH", [0]), ("FI", [1, 2]), ("GJ", [3])):
            seen = colours_across(page, arc_between(result, *ends))
            assert [n for n in range(4) if seen.count(palette.colour(n)) >= 4] == requests


def test_a_ribbon_is_as_wide_as_its_volume_and_a_cut_link_is_marked(show):
    arcs = [("a", "b", 1, 4.5), ("b", "c", 1, 0), ("c", "b", 1, 0), ("c", "a", 1, 1)]
    requests = [pr.Request("a", "b", volume=3), pr.Request("a", "b", volume=1.5)]
    result = pr.solve(pr.Problem(pr.Network.from_arcs(arcs), requests), "milp")
    page = show(result)
    seen = colours_across(page, arc_between(result, "a", "b"))
    assert seen.count(palette.colour(0)) == pytest.approx(2 * seen.count(palette.colour(1)) + 1, abs=2)
    assert seen.count(palette.colour(1)) >= 3
    cross = page.locator(".player").evaluate(COLOURS_BESIDE, [arc_between(result, "b", "c"), [[0.5, 0]]])
    assert cross == [palette.DANGER]


def test_no_name_hides_a_route(show):
    problem = load_backbone("Uninett2010")
    labels = problem.network.labels
    result = pr.solve(problem.with_requests([pr.Request(labels[3], labels[20:60:5])]), "negotiated")
    page = show(result)
    pixels = """async ({ shell: { session } }, colour) => {
        await new Promise(requestAnimationFrame);
        const { canvas } = session;
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let at = 0; at < data.length; at += 4)
            count += colour.every((value, n) => value === data[at + n]);
        return count;
    }"""
    blue = list(bytes.fromhex(palette.colour(0)[1:]))
    named = page.locator(".player").evaluate(pixels, blue)
    page.locator(".player").evaluate(
        "({ shell: { session: s } }) => { s.movie.network.names.fill(''); s.camera.project(); s.set({}); }"
    )
    assert named >= 0.995 * page.locator(".player").evaluate(pixels, blue) > 1000


def test_a_request_is_found_by_search_and_zoomed_to(show, matrix, node_place):
    page = show(matrix)
    expect(page.locator(".legend")).to_contain_text("empty to full")
    search = page.get_by_role("combobox", name="Find a request")
    search.click()
    expect(page.locator(".matches").get_by_role("option").first).to_contain_text("gives way")
    search.fill("paris")
    expect(page.locator(".matches")).to_have_text("No request has such a sender or receiver.")
    search.fill("berlin")
    expect(page.locator(".matches").get_by_role("option").first).to_contain_text("all to Berlin")
    search.fill("")
    search.press_sequentially("essen DÙESS")
    search.press("Enter")
    expect(search).to_have_attribute("placeholder", "Essen → Duesseldorf (34)")

    def distance():
        return np.linalg.norm(np.subtract(node_place(page, "Essen"), node_place(page, "Duesseldorf")))

    whole = distance()
    page.get_by_role("button", name="Zoom to the request").click()
    assert distance() > 2 * whole
    page.get_by_role("button", name="Spread the nodes out").click()
    assert 1.2 * whole < distance()


def test_a_click_on_an_arc_lists_who_uses_it(show, matrix, node_place):
    page, arc = show(matrix), ("Kassel", "Braunschweig")
    tail, head = (np.array(node_place(page, name)) for name in arc)
    across, down = (head - tail) / np.linalg.norm(head - tail)
    page.mouse.click(*((tail + head) / 2 + 3 * np.array([-down, across])))
    users = [r for r, route in zip(matrix.problem.requests, matrix.routes, strict=True) if arc in route]
    panel = page.get_by_role("group", name="Who uses this arc")
    expect(panel).to_contain_text(f"load {matrix.loads[arc]:g} of 160")
    expect(panel).to_contain_text(f"{len(users)} requests")
    largest = max(users, key=lambda request: request.volume)
    panel.get_by_role("button").first.click()
    expect(page.get_by_role("combobox", name="Find a request")).to_have_attribute(
        "placeholder", f"{largest.sender} → {largest.receivers[0]} ({largest.volume:g})"
    )
