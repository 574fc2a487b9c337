from playwright.sync_api import expect

import pottsroute as pr


def test_a_file_is_uploaded_edited_on_the_picture_and_in_a_table_cut_and_downloaded(
    visit, settle, node_place, tmp_path
):
    odd = "<img src=x> *b*"
    (tmp_path / "links.csv").write_text(f"from;to;cost\nA;{odd};1,5\n{odd};C;1\nC;D;1\n")
    (tmp_path / "calls.csv").write_text("sender,receivers\nA,C\n")
    page = visit("Network")

    def press(name, role="button"):
        page.get_by_role(role, name=name).last.click()
        settle(page)

    def click(*names):
        """On a node, or midway between two."""
        places = [node_place(page, name) for name in names]
        page.mouse.click(*(sum(axis) / len(names) for axis in zip(*places, strict=True)))
        settle(page)

    press("Upload", "radio")
    page.locator(".st-key-network_file input[type=file]").set_input_files(tmp_path / "links.csv")
    expect(page.get_by_text("4 nodes · 3 links")).to_be_visible()
    page.locator(".st-key-requests_file input[type=file]").set_input_files(tmp_path / "calls.csv")
    expect(page.get_by_text("3 links · 1 request")).to_be_visible()
    settle(page)

    click("A")
    press("Link to another node")
    click("D")
    page.get_by_label("Cost", exact=True).locator("visible=true").first.fill("4")
    press("Add link")
    click("A", odd)
    expect(page.get_by_text(f"A → {odd}").first).to_be_visible()
    press("Remove")
    expect(page.get_by_text("4 nodes · 3 links")).to_be_visible()
    press("Undo")

    press("Edit in tables", "radio")
    grid = page.get_by_test_id("stMain").get_by_test_id("stDataFrame").first
    width = grid.bounding_box()["width"]
    grid.click(position={"x": 0.68 * width, "y": 52})
    page.keyboard.press("Enter")
    page.locator("#portal input").fill("2")
    page.keyboard.press("Enter")
    page.wait_for_timeout(400)  # The table hands its edits to the form after a short delay.
    press("Apply changes")

    press("Cut a link", "radio")
    click("A", odd)
    expect(page.get_by_text("the total cost rises by 2 (+66.7%)")).to_be_visible()

    page.locator(".st-key-stage").get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Problem (JSON)").click()
    saved = pr.read(download.value.path())
    assert [arc[:3] for arc in saved.network.arcs()[:2]] == [("A", odd, 2), ("A", "D", 4)]
    assert saved.requests == (pr.Request("A", ["C"]),)
