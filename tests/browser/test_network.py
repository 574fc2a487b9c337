import numpy as np
import pytest
from playwright.sync_api import expect

import pottsroute as pr

SPOTS = {"A": (0.15, 0.25), "B": (0.15, 0.75), "C": (0.5, 0.5), "D": (0.85, 0.5)}


@pytest.fixture
def download(settle):
    def problem(page):
        page.locator(".st-key-stage").get_by_role("button", name="Download").click()
        with page.expect_download() as file:
            page.get_by_role("button", name="Problem (JSON)").click()
        return pr.read(file.value.path())

    return problem


def blank(page, settle):
    """Returns the screen places of ``SPOTS``."""
    page.get_by_role("button", name="Blank network").click()
    expect(page.get_by_text("in the picture to place a node.")).to_be_visible()
    settle(page)
    page.locator("canvas").scroll_into_view_if_needed()
    box = page.locator("canvas").bounding_box()
    return {
        name: (box["x"] + x * box["width"], box["y"] + y * box["height"]) for name, (x, y) in SPOTS.items()
    }


def answered(page):
    """The words on the page change a moment before the picture does."""
    page.wait_for_function(
        "player => !player.editor.pending.length", arg=page.locator(".player").element_handle()
    )


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def test_a_problem_is_drawn_faster_than_the_page_answers(visit, settle, node_place, download):
    page = visit("Network")
    at = blank(page, settle)
    for place in at.values():
        page.mouse.click(*place)
    for first, second in ("AC", "BC", "CD", "AB"):
        drag(page, at[first], at[second])
    expect(page.get_by_text("4 nodes · 4 links")).to_be_visible()
    answered(page)
    assert np.allclose([node_place(page, name) for name in at], list(at.values()), atol=1.5)

    middle = np.mean([at["C"], at["D"]], axis=0)
    page.mouse.click(middle[0] - 7, middle[1])
    for key in ("2", ".", "5", "Tab", "7", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_text("Changed the link")).to_be_visible()
    answered(page)
    page.mouse.click(*np.average([at["A"], at["B"]], axis=0, weights=(3, 1)))
    page.keyboard.press("Delete")
    expect(page.get_by_text("4 nodes · 3 links")).to_be_visible()
    drag(page, at["B"], (at["C"][0], at["B"][1]))
    page.mouse.click(*at["D"])
    page.keyboard.press("Delete")
    expect(page.get_by_text("3 nodes · 2 links")).to_be_visible()
    page.keyboard.press("Control+z")
    expect(page.get_by_text("4 nodes · 3 links")).to_be_visible()
    answered(page)

    page.mouse.click(*at["D"])
    page.get_by_label("Name", exact=True).fill("C")
    page.keyboard.press("Enter")
    expect(page.get_by_text("There is a node named 'C' already.")).to_be_visible()
    page.keyboard.type("ove\n")
    expect(page.get_by_text("Renamed D to Cove.")).to_be_visible()
    answered(page)

    for sender in "AB":
        page.get_by_role("button", name="Add request").click()
        page.get_by_text("Click the sender.").wait_for()
        for name in (sender, "Cove"):
            page.mouse.click(*node_place(page, name))
        page.get_by_role("button", name="Add", exact=True).click()
        page.get_by_role("button", name=f"Remove request {sender}").wait_for()
    page.get_by_role("button", name="Remove request A").click()
    expect(page.get_by_text("3 links · 1 request")).to_be_visible()

    saved = download(page)
    assert saved.requests == (pr.Request("B", ["Cove"]),)
    assert saved.network.arcs()[-2:] == [("C", "Cove", 2.5, 7), ("Cove", "C", 2.5, 7)]
    assert saved.network.positions[1, 0] == pytest.approx(saved.network.positions[2, 0], abs=0.02)


def test_a_finger_draws_and_the_form_opens_on_the_screen(phone, settle):
    page = phone("Network")
    at = blank(page, settle)
    for name in "AB":
        page.touchscreen.tap(*at[name])
    touch = page.context.new_cdp_session(page)
    for kind, place in (("Start", at["A"]), ("Move", at["C"]), ("Move", at["B"]), ("End", None)):
        points = [{"x": place[0], "y": place[1]}] if place else []
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect(page.get_by_text("2 nodes · 1 link")).to_be_attached()
    answered(page)
    page.touchscreen.tap(*np.mean([at["A"], at["B"]], axis=0))
    form = page.get_by_role("form", name="The link")
    expect(form).to_be_in_viewport(ratio=0.99)
    form.get_by_role("button", name="Delete").tap()
    expect(page.get_by_text("2 nodes · 0 links")).to_be_attached()


def test_a_file_is_uploaded_edited_in_a_table_and_cut_link_by_link(
    visit, settle, node_place, download, tmp_path
):
    odd = "<img src=x> *b*"
    (tmp_path / "links.csv").write_text(f"from;to;cost\nA;{odd};1,5\n{odd};C;1\nC;D;1\nA;D;4\n")
    (tmp_path / "calls.csv").write_text("sender,receivers\nA,C\n")
    page = visit("Network")

    def press(name, role="button"):
        page.get_by_role(role, name=name).last.click()
        settle(page)

    press("Upload", "radio")
    page.locator(".st-key-network_file input[type=file]").set_input_files(tmp_path / "links.csv")
    expect(page.get_by_text("4 nodes · 4 links")).to_be_visible()
    page.locator(".st-key-requests_file input[type=file]").set_input_files(tmp_path / "calls.csv")
    expect(page.get_by_text("4 links · 1 request")).to_be_visible()
    settle(page)

    press("Tables", "radio")
    grid = page.get_by_test_id("stMain").get_by_test_id("stDataFrame").first
    grid.click(position={"x": 0.68 * grid.bounding_box()["width"], "y": 52})
    page.keyboard.press("Enter")
    page.locator("#portal input").fill("2")
    page.keyboard.press("Enter")
    page.wait_for_timeout(400)  # The table hands its edits to the form after a short delay.
    press("Apply changes")

    press("Cut links", "radio")
    page.mouse.click(*np.mean([node_place(page, "A"), node_place(page, "D")], axis=0))
    expect(page.get_by_text("No route used what was cut")).to_be_visible()
    press("Cut every link in turn")
    expect(page.get_by_text(f"Every failure heals. The dearest is A – {odd}, at 2 more.")).to_be_visible()
    for _ in range(2):
        grid.click(position={"x": 40, "y": 52})
        expect(page.get_by_text("the total cost rises by 2 (+66.7%)")).to_be_visible()
        press("Mend")
        expect(page.get_by_text("Redder is worse")).to_be_visible()
    with page.expect_download() as ranking:
        press("Failures (CSV)")
    assert ranking.value.path().read_text("utf-8-sig").splitlines()[1].startswith(f"A – {odd},0,2,healed,")
    assert download(page).network.arcs()[0][:3] == ("A", odd, 2)
