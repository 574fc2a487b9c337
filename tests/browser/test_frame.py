"""What every page has: the browser's copy of the problem, Undo, links, and the menu on small screens."""

import re

import pytest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import pottsroute as pr
from pottsroute import samples

expect = pytest.importorskip("playwright.sync_api").expect

STILL = {"reduced_motion": "reduce"}
# Too large for a link, so only the browser's storage can bring it back.
LARGE = pr.Problem(pr.random_problem(40, 260).network, title="Mine alone")


def upload(page, settle, folder):
    pr.write(LARGE, folder / "mine.json")
    page.get_by_role("radio", name="Upload").click()
    settle(page)
    page.locator("input[type=file]").first.set_input_files(folder / "mine.json")
    expect(title(page)).to_have_text("Mine alone")
    settle(page)


def title(page):
    return page.get_by_role("heading", level=1)


def press(page, name):
    page.locator(".st-key-menu").get_by_role("button", name=name).first.click()


def test_a_problem_outlasts_a_link_and_a_reload_and_stays_private(visit, settle, server, tmp_path):
    page = visit("?v=1&requests=none", **STILL)
    upload(page, settle, tmp_path)
    assert page.url == f"{server}/"
    script = page.evaluate(
        "performance.getEntriesByType('resource').find(({ name }) => /js.index/.test(name)).toJSON()"
    )
    assert script["encodedBodySize"] < script["decodedBodySize"] / 2
    page.reload()
    expect(title(page)).to_have_text("Mine alone")

    page.goto(f"{server}/?v=1&sample=shortest-path&p.quench=true")
    expect(page.locator(".st-key-changed")).to_contain_text("Quench")
    settle(page)
    page.reload()
    page.get_by_role("link", name="Learn").click()
    page.wait_for_url("**/Learn*")
    settle(page)
    press(page, "Undo")
    settle(page)
    page.get_by_role("link", name="Anneal").click()
    expect(title(page)).to_have_text("Mine alone")
    expect(page.locator(".st-key-changed")).to_have_count(0)

    page.get_by_role("button", name="Share").click()
    page.get_by_role("button", name="Make a short link").click()
    expect(page.locator(".st-key-qr img")).to_be_visible()
    expect(page.get_by_text("works only on this machine")).to_be_visible()
    short = page.get_by_test_id("stCode").inner_text().strip()
    other = visit(**STILL)
    expect(title(other)).to_have_text("Three bridges")
    other.goto(short)
    expect(title(other)).to_have_text("Mine alone")


def test_a_problem_outlasts_the_server(plain_app, browser, settle, tmp_path):
    # Not by new_page: the console rightly reports the lost connection.
    with browser.new_context(**STILL) as context:
        page = context.new_page()
        page.goto(f"{plain_app.address}/?v=1&requests=none")
        upload(page, settle, tmp_path)
        assert page.title() == "Anneal · pottsroute"
        session = page.evaluate("pottsroute.session")
        with page.expect_websocket(timeout=90_000):
            plain_app.restart()
        page.get_by_role("button", name="Share").click()
        page.wait_for_function(
            "(old) => pottsroute.session !== old && pottsroute.address", arg=session, timeout=90_000
        )
        settle(page)
        expect(title(page)).to_have_text("Mine alone")
        expect(page.get_by_role("button", name="Undo").first).to_be_enabled()


def test_a_shared_link_opens_where_the_player_stood(visit, node_place, settle):
    page = visit("?v=1&sample=one-arc-for-two", **STILL)
    page.get_by_role("slider", name="Frame").fill("7")
    page.get_by_role("button", name=re.compile("^Request 2")).click()
    page.mouse.click(*node_place(page, samples.load("one-arc-for-two").network.names[2]))
    page.wait_for_url("**neuron=2*")
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_test_id("stCode")).to_contain_text("neuron=2")
    player = visit(page.get_by_test_id("stCode").inner_text().strip().rpartition("/")[2]).locator(".player")
    for name, value in {"position": 7, "focus": 1, "inspected": 2, "playing": False}.items():
        expect(player).to_have_js_property(f"shell.session.state.{name}", value)


def test_the_offer_of_a_better_method_fits_a_phone(phone):
    page = phone("?v=1&random=40,80,1,15,4", **STILL)
    expect(page.get_by_role("button", name="Try potts-plus")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("screen", ["portrait", "landscape"])
def test_a_phone_leaves_the_picture_room_and_reaches_every_page(phone, screen):
    page = phone("?v=1&sample=islands&p.cooling=0.9&seed=3", screen, **STILL)
    width, height = page.viewport_size.values()
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    # The player has the rest, and tests/browser/test_interventions.py checks that the picture gets its share.
    assert page.locator(".player").bounding_box()["y"] <= (195 if height > width else 80)
    for link in page.locator(".st-key-pages a").all():
        expect(link).to_be_in_viewport(ratio=1)
        link.tap(trial=True)
    page.get_by_test_id("stExpandSidebarButton").tap()
    expect(page.get_by_role("radio", name="Upload")).to_be_in_viewport()


def until_the_run_ends(page, messages):
    while not any(ForwardMsg.FromString(message).HasField("script_finished") for message in messages):
        page.wait_for_timeout(50)


def test_a_click_on_a_slow_connection_does_not_bring_back_what_the_widgets_still_show(lagging, settle):
    page, delay = lagging("?v=1&sample=shortest-path&p.cooling=0.8", **STILL)
    page.get_by_text("Parameters", exact=True).click()
    expect(page.get_by_role("spinbutton", name="Annealing rate")).to_have_value("0.8")
    settle(page)
    with delay() as messages:
        page.get_by_role("button", name="Reset to defaults").press("Enter")
        until_the_run_ends(page, messages)
        page.get_by_text("Decompose at split nodes").click()
    page.wait_for_url("**decompose=true*")
    assert "cooling" not in page.url
