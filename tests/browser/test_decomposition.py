from xml.etree import ElementTree

import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.formats import load_backbone
from pottsroute.ui import link
from pottsroute.ui.setup import Setup

expect = pytest.importorskip("playwright.sync_api").expect

# Moves the pointer over a canvas until its tooltip reads `wanted`.
FIND = """(canvas, wanted) => {
  const box = canvas.getBoundingClientRect();
  for (let y = 0; y < box.height; y += 12) for (let x = 0; x < box.width; x += 12) {
    canvas.dispatchEvent(new PointerEvent("pointermove", { clientX: box.x + x, clientY: box.y + y }));
    const tip = canvas.nextSibling;
    if (!tip.hidden && tip.textContent === wanted) return { x: x + 4, y: y + 4 };
  }
}"""


def pictures(page):
    return page.locator(".explorer canvas").evaluate_all("all => all.map(canvas => canvas.toDataURL())")


def test_exploring_a_decomposition(visit, settle):
    page = visit("Decomposition", reduced_motion="reduce")
    expect(page.get_by_text("This network has no split node")).to_be_visible()
    page.get_by_role("button", name="Load a network that has some").click()
    expect(page.get_by_text("4 split nodes · 6 subnetworks")).to_be_visible()
    expect(page.get_by_role("columnheader", name="Cost (PMU)")).to_be_visible()
    settle(page)
    story = page.locator(".story")

    before = pictures(page)
    page.get_by_label("Pull apart").fill("0.3")
    assert [old != new for old, new in zip(before, pictures(page), strict=True)] == [False, True, False]

    before = pictures(page)
    hypertree = page.get_by_role("img", name="The hypertree")
    hypertree.click(position=hypertree.evaluate(FIND, "split node G"))
    expect(story).to_contain_text("Without G the network falls into 3 pieces, which cuts off 8 nodes")
    expect(story.locator(".chip")).to_have_text(["A, B, C, D, E, F", "H, I, J, K, L, M", "P, Q"])
    page.mouse.move(0, 0)
    assert all(old != new for old, new in zip(before, pictures(page), strict=True))

    page.get_by_role("button", name="Subnetwork 4").click()
    expect(story).to_contain_text("Subnetwork 4 has 3 nodes: G, P, Q")

    problem = samples.load("islands")
    names = problem.network.names
    for number, terminals in enumerate(problem.terminals):
        page.get_by_label("Request", exact=True).select_option(str(number))
        crossings = pr.decompose(problem.network).crossings(*terminals)
        expect(story.locator(".chip")).to_have_text(
            [f"{part + 1}{names[entry]} → {names[exits[0]]}" for part, entry, exits in crossings]
        )

    page.get_by_role("button", name="Measure").click()
    expect(page.get_by_text("Wall-clock time on this server")).to_be_visible()
    expect(story).to_contain_text("sub-request")
    with page.expect_download() as download:
        page.get_by_role("button", name="Table as CSV").click()
    assert len(download.value.path().read_text(encoding="utf-8-sig").splitlines()) == 7

    page.get_by_role("button", name="Back to my problem").click()
    expect(page.get_by_text("This network has no split node")).to_be_visible()


def saved(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path().read_bytes()


def words_of_the_figure(page):
    """The words in each of the three panels, from the SVG file."""
    sheets = ElementTree.fromstring(saved(page, "Figure as SVG")).findall("{*}svg")[1::2]
    return [{text.text for text in sheet.findall("{*}text")} for sheet in sheets]


def test_mending_a_backbone(visit, settle):
    network = load_backbone("Uninett2010").network
    problem = pr.Problem(network, [pr.Request("Eiscat", ["UiB BT"])], "Norway")
    page = visit(f"Decomposition?{link.encode(Setup(problem))}", reduced_motion="reduce")
    ranking, story = page.get_by_role("table", name="What a loss cuts off"), page.locator(".story")
    expect(ranking.locator("tbody tr").first.locator("td")).to_have_text(["HiH Harstad", "6", "1"])
    assert saved(page, "Figure as PNG").startswith(b"\x89PNG")
    assert all("HiH Harstad" in words for words in words_of_the_figure(page))
    assert "+49 nodes" in words_of_the_figure(page)[2]

    hypertree = page.get_by_role("img", name="The hypertree")
    hypertree.click(position=hypertree.evaluate(FIND, "subnetwork 1: click to show 49 nodes"))
    expect(story).to_contain_text("Subnetwork 1 has 58 nodes")
    assert "+49 nodes" not in words_of_the_figure(page)[2]

    page.get_by_role("table", name="New links").get_by_role("button", name="Try").first.click()
    expect(page.get_by_text("split nodes 10 → 9")).to_be_in_viewport()
    expect(ranking).not_to_contain_text("HiH Harstad")
    page.get_by_role("button", name="Take the links out").click()
    expect(ranking).to_contain_text("HiH Harstad")
    settle(page)

    search = page.get_by_label("Find a node")
    for typed, answer in ("nowhere", "No node is named"), ("hif alt", "HiF Alta is no split node"):
        search.fill(typed)
        search.press("Enter")
        expect(story).to_contain_text(answer)
    story.get_by_role("button", name="Open as a problem").click()
    expect(page.get_by_text("Subnetwork 1 of Norway: 0 split nodes")).to_be_visible()
    expect(page.get_by_label("Request", exact=True)).to_contain_text("HiH Harstad → UiB BT")
    page.get_by_role("button", name="Back to the whole network").click()
    expect(page.get_by_text("Norway: 10 split nodes")).to_be_visible()


def test_a_phone_shows_one_panel_with_its_words(phone):
    page = phone("Decomposition?v=1&sample=islands", reduced_motion="reduce")
    page.get_by_role("button", name="Hypertree", exact=True).tap()
    expect(page.locator(".explorer canvas:visible")).to_have_count(1)
    hypertree = page.get_by_role("img", name="The hypertree")
    hypertree.tap(position=hypertree.evaluate(FIND, "split node K"))
    expect(page.locator(".story")).to_contain_text("Without K")
    assert page.locator(".story").bounding_box()["y"] - hypertree.bounding_box()["y"] < 450


def test_names_stay_text_in_the_tables_and_the_figure(visit):
    name = "<b>x</b> & \x07y"
    network = pr.Network.from_arcs([("left", name, 1, 1), (name, "right", 1, 1)])
    page = visit(f"Decomposition?{link.encode(Setup(pr.Problem(network)))}", reduced_motion="reduce")
    expect(page.get_by_role("table", name="What a loss cuts off")).to_contain_text("<b>x</b> &")
    assert "<b>x</b> &  y" in words_of_the_figure(page)[0]
