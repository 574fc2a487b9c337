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
