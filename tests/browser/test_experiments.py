def test_the_papers_figures_are_drawn_for_the_chosen_table(visit, settle):
    page = visit("Experiments")
    page.locator(".legendtext", has_text="PMU, paper").first.wait_for()
    page.get_by_role("combobox").first.click()
    page.get_by_role("option", name="Table 4").click()
    settle(page)
    page.locator(".legendtext", has_text="PMM, paper").first.wait_for()
    assert page.locator(".legendtext", has_text="PMU, paper").count() == 0
