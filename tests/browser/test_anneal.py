"""The annealing page, from a running server."""

import json

import pytest

expect = pytest.importorskip("playwright.sync_api").expect

STILL = {"reduced_motion": "reduce"}


def test_the_first_screen_plays_and_fits_and_a_request_is_clicked_together(visit, settle, node_place, server):
    page = visit()
    slider = page.get_by_role("slider", name="Frame")
    expect(slider).not_to_have_value("0")
    expect(page.locator(".curves")).to_be_in_viewport(ratio=1)
    assert "app" not in page.locator(".st-key-menu").inner_text().lower().split()
    loaded = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert [address for address in loaded if not address.startswith(server)] == []

    slider.fill("7")
    page.get_by_role("radio", name="Generate").click()
    settle(page)
    expect(slider).to_have_value("7")

    page.get_by_role("button", name="Add request").click()
    for name in "EKN":
        page.mouse.click(*node_place(page, name))
    page.get_by_role("button", name="Add and restart").click()
    expect(page.get_by_text("PMM · multiple multicast")).to_be_visible()
    expect(page.get_by_role("button", name="Request 5: E → K, N")).to_be_visible()
    page.wait_for_url("**requests=0-10,1-12,2-11,3-13,4-10-13*")

    page.get_by_role("link", name="Decomposition").click()
    page.wait_for_url("**/Decomposition?v=1*4-10-13*")
    expect(page.locator(".st-key-stage")).to_have_count(0)
    settle(page)
    page.go_back()
    expect(page.get_by_role("button", name="Request 5: E → K, N")).to_be_visible()


def test_a_file_is_uploaded_solved_and_downloaded(visit, settle, tmp_path):
    title = "*a* :red[b] $c$ :smile: www.example.org x@example.org -> <i>"
    links = [{"from": "Oslo", "to": "Lund", "cost": 2}, {"from": "Lund", "to": "Kiel", "cost": 3}]
    requests = [{"sender": "Oslo", "receivers": ["Kiel"]}]
    content = {
        "format": "pottsroute-problem",
        "version": 1,
        "title": title,
        "links": links,
        "requests": requests,
    }
    (tmp_path / "mine.json").write_text(json.dumps(content))
    (tmp_path / "first.csv").write_text("source,target,cost\na,b,1\n")
    (tmp_path / "broken.json").write_text("{")
    page = visit("?v=1&sample=shortest-path", **STILL)
    page.get_by_role("radio", name="Upload").click()
    page.locator("input[type=file]").first.set_input_files(tmp_path / "first.csv")
    expect(page.get_by_text("2 nodes and 1 link, and no requests yet")).to_be_visible()
    settle(page)
    page.locator("input[type=file]").first.set_input_files(tmp_path / "mine.json")
    expect(page.get_by_text("legal · cost 5")).to_be_visible()
    heading = page.get_by_role("heading", level=1)
    assert heading.inner_text().replace("\u2060", "") == title
    expect(heading.locator("a, em, i")).to_have_count(0)

    page.locator("input[type=file]").first.set_input_files(tmp_path / "broken.json")
    expect(page.get_by_test_id("stAlertContentError")).to_be_visible()
    settle(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Result (JSON)").click()
    assert json.loads(download.value.path().read_text())["routes"] == [[["Oslo", "Lund"], ["Lund", "Kiel"]]]
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_test_id("stCode").filter(has_text="?v=1&problem=")).to_have_text(page.url)
    with page.expect_download() as download:
        page.get_by_role("button", name="Animation (HTML)").click()
    assert '"Oslo"' in download.value.path().read_text(encoding="utf-8")


def test_a_long_solve_is_stopped_and_a_large_runs_neuron_is_fetched(server, new_page, node_place):
    page = new_page(**STILL)
    page.goto(f"{server}/?v=1&random=40,120,30,1,0&p.cooling=0.999&p.schedule=sequential")
    page.locator(".st-key-stop_anneal button").click()
    expect(page.get_by_role("button", name="Solve again")).to_be_visible()
    page.get_by_text("Parameters", exact=True).click()
    # By key, since the button may still be sliding into place.
    page.get_by_role("button", name="Reset to defaults").press("Enter")
    # Only the whole run has so many frames that their energies stay on the server.
    expect(page.locator(".player")).to_have_js_property("shell.session.movie.sheets.length", 0)
    expect(page.locator(".player")).to_have_js_property("shell.session.movie.hasEnergies", True)
    page.mouse.click(*node_place(page, "5"))
    expect(page.locator(".formula")).to_contain_text("For 5 → ")


def test_plotly_is_loaded_only_when_the_chart_of_bottlenecks_comes_into_view(server, new_page, settle):
    page, asked = new_page(**STILL), []
    page.on("request", lambda request: asked.append(request.url.lower()))
    page.goto(f"{server}/?v=1&sample=large-and-small")
    below_the_chart = page.get_by_role("button", name="How low can the busiest arc be?")
    expect(below_the_chart).to_be_visible()
    settle(page)
    assert [address for address in asked if "plotly" in address] == []
    below_the_chart.scroll_into_view_if_needed()
    expect(page.locator(".js-plotly-plot")).to_contain_text("E → F")


def test_the_picture_keeps_its_place_while_the_menu_and_the_buttons_arrive(server, new_page, settle):
    page = new_page()
    page.add_init_script("""
        window.tops = [];
        (function watch() {
            const words = document.querySelector(".st-key-stage_words");
            // Streamlit may apply our stylesheet a moment after the first words.
            const styled = words && getComputedStyle(words.closest(".st-key-stage")).marginTop !== "0px";
            if (styled && words.innerText) tops.push(words.getBoundingClientRect().top);
            requestAnimationFrame(watch);
        })();""")
    page.goto(server)
    expect(page.get_by_role("button", name="Share")).to_be_visible()
    settle(page)
    tops = page.evaluate("tops")
    assert max(tops) - min(tops) < 3
