import re

import pytest

from pottsroute.ui.learn import CHAPTERS

expect = pytest.importorskip("playwright.sync_api").expect


def test_reading_the_chapters_in_order(visit, settle):
    page = visit("Learn?chapter=nonsense", reduced_motion="reduce")
    expect(page.get_by_text("There is no chapter")).to_be_visible()
    page.get_by_label("Sweep", exact=True).fill("2")
    expect(page.locator("svg text", has_text="D = 1.6")).to_be_visible()
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator("svg text", has_text="D = 1.3")).to_be_visible()
    answer = page.get_by_text("News travels one arc a sweep")
    expect(answer).to_be_hidden()
    page.get_by_text("Show the answer").click()
    expect(answer).to_be_visible()
    for chapter in CHAPTERS[1:]:
        page.get_by_role("button", name=f"Next: {chapter.tab}").click()
        expect(page.get_by_role("heading", name=chapter.title)).to_be_visible()
        settle(page)
        expect(page).to_have_url(re.compile(f"chapter={chapter.slug}"))
        expect(page.locator("figure").first).to_be_visible()
        expect(page.locator(".katex-error")).to_have_count(0)
        expect(page.get_by_test_id("stExpanderDetails")).to_be_hidden()


def test_a_linked_chapter_opens_its_example_with_its_parameters(visit, settle):
    page = visit("Learn?chapter=capacity", reduced_motion="reduce")
    page.get_by_role("button", name="Open it quenched").click()
    expect(page).to_have_url(re.compile("quench="))
    expect(page).not_to_have_url(re.compile("Learn"))
    settle(page)
    page.get_by_role("link", name="Learn").click()
    expect(page.get_by_role("heading", name="Requests compete")).to_be_visible()
    settle(page)
    page.get_by_text("2 · Temperature").click()
    expect(page.get_by_role("heading", name="Soften the choice")).to_be_visible()


def test_a_reader_changes_a_cost_and_points_at_a_term(visit):
    page = visit("Learn?chapter=bellman-ford", reduced_motion="reduce")
    expect(page.get_by_text("Local Routing Algorithms Based on Potts Neural Networks")).to_be_visible()
    page.get_by_label("Sweep", exact=True).fill("2")
    page.locator("[data-link=AC]").click()
    page.get_by_role("button", name="Dearer").click(click_count=2)
    expect(page.locator("svg text", has_text="D = 1.8")).to_be_visible()
    page.get_by_role("button", name="Reset").click()
    expect(page.locator("svg text", has_text="D = 1.6")).to_be_visible()

    page.locator(".katex-html :is(.underline, .katex-underline)").first.hover()
    expect(page.locator("[data-link=AC]")).to_have_css("opacity", "1")
    expect(page.locator("[data-term=shares]")).to_have_css("opacity", "0.15")
    page.get_by_role("button", name="best neighbour").click()
    expect(page.locator("[data-term=shares]")).to_have_css("opacity", "1")
    expect(page.locator(".katex [data-lit]")).to_contain_text("min")


@pytest.mark.parametrize("screen", ["portrait", "landscape"])
def test_on_a_phone_the_figure_is_legible_and_next_starts_at_the_top(phone, screen):
    page = phone("Learn?chapter=capacity", screen, reduced_motion="reduce")
    figure = page.locator("figure")
    expect(figure.locator("svg text").first).to_be_attached()
    sizes = "all => all.map(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a)"
    assert min(figure.locator("svg text").evaluate_all(sizes)) >= 11
    assert figure.bounding_box()["y"] < page.locator(".st-key-question").bounding_box()["y"]
    page.get_by_role("button", name="Next: Loops").tap()
    expect(page.get_by_role("heading", name="Do not send it")).to_be_in_viewport()
    expect(page.get_by_text("7 · Loops")).to_be_in_viewport()
    expect(page.locator(".st-key-menu")).to_be_in_viewport()


def test_the_example_of_healing_opens_with_its_cut(visit):
    page = visit("Learn?chapter=healing", reduced_motion="reduce")
    page.get_by_role("button", name="Open this example").click()
    expect(page).to_have_url(re.compile("[?&]do="))
