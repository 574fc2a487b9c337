import pytest

import pottsroute as pr
from pottsroute import samples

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
    expect(story).to_contain_text("Without G the network falls into 3 pieces")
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
