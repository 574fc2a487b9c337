def test_the_comparison_draws_its_charts_and_two_routings(visit, settle):
    page = visit("Compare")
    page.get_by_text("The optimum is").wait_for()
    page.locator(".js-plotly-plot").nth(1).wait_for()
    page.get_by_text("that it uses more").first.wait_for()
    for side in (0, 1):
        page.locator(f".st-key-pair_{side} canvas").first.wait_for()
    page.get_by_role("button", name="Watch it").last.click()
    page.wait_for_url(lambda url: "/Compare" not in url)
    page.locator(".st-key-stage canvas").first.wait_for()
    settle(page)
