"""report.html in headless Chromium, opened from a folder that holds nothing else."""

import shutil

import pytest

from calcobs.report.page.write import write_report
from synthetic_report import MARKUP, OUTLIER, PROGRAMME

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
pytestmark = pytest.mark.skipif(BROWSER is None, reason="no Chromium on PATH")
expect = playwright.expect

VIEWS = [
    *("answers", "study/deflection", "study/capacity", "study/nothing", "method/deflection/hsu"),
    *("specimen/synthetic/P0/S0", "paper/nobody", "methods", "datasets", "dataset/synthetic"),
]


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER, args=quiet)


@pytest.fixture
def address(results, tmp_path):
    return shutil.copy(results / "report.html", tmp_path / "report.html").as_uri()


@pytest.fixture
def page(browser, address):
    """Every test also holds that the page raises nothing, and asks for nothing but itself."""
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda r: r.url.startswith((address, "data:")) or faults.append(r.url))
    page.goto(address)
    yield page
    page.close()
    assert faults == []


def shown(page):
    return page.locator("main > section:visible")


def go(page, view):
    page.evaluate("view => { location.hash = view }", "#" + view)
    page.locator(f'body[data-view="#{view}"]').wait_for()
    expect(page.locator("[aria-busy]")).to_have_count(0)
    return shown(page)


def unfold(section, title):
    part = section.locator("details", has_text=title)
    part.locator("summary").click()
    part.locator("table").wait_for()
    return part


def column(table, name):
    number = table.locator("thead tr:last-child th").all_text_contents().index(name) + 1
    return table.locator(f"tbody tr:visible td:nth-child({number})").all_text_contents()


def test_it_opens_with_the_answer_and_what_is_missing(page):
    for words in (
        "EN 1992-1-1:2004 comes closest",
        "The six programmes of Girdžius et al. (2011) await data",
        "mine.py, line 3: ZeroDivisionError <i>",
        "2 reproduced 0 depend on an assumption 1 differ 1 need data",
    ):
        expect(shown(page)).to_contain_text(words)


def test_tables_sort_by_value_with_empty_cells_last(page):
    table = unfold(go(page, "study/deflection"), "By band and load level")
    for descending in False, True:
        table.get_by_role("button", name="mean").click()
        cells = column(table, "mean")
        numbers = [float(cell) for cell in cells if cell != "–"]
        assert numbers == sorted(numbers, reverse=descending) and len(set(numbers)) > 5
        assert set(cells[len(numbers) :]) == {"–"}
    table.get_by_role("button", name="n", exact=True).click()
    counts = list(map(int, column(table, "n")))
    assert counts == sorted(counts) != sorted(counts, key=str)


def test_tables_filter(page):
    table = unfold(go(page, "study/deflection"), "By band and load level")
    table.get_by_label("Filter").fill("HSU >1.0")
    assert column(table, "method") == ["Hsu (1993)"] * 5
    expect(table.get_by_role("status")).to_contain_text("5 of 60 rows")
    table.get_by_label("Filter").fill("")
    assert len(column(table, "method")) == 60


def test_from_a_method_to_its_outlier_and_on_to_curve_source_and_assumptions(page):
    page.locator("nav").get_by_text("deflection").click()
    page.locator('[id="study/deflection"]').get_by_role(
        "link", name="EN 1992-1-1:2004"
    ).first.click()
    expect(shown(page)).to_contain_text("U = as commonly quoted; no source was at hand to check it")
    assert shown(page).locator(".point").count() == 80
    assert column(shown(page).locator("table").first, "specimen")[0] == OUTLIER
    unfold(shown(page), "Outliers").get_by_role("link", name=OUTLIER).click()

    expect(shown(page).locator("h1")).to_have_text(f"Specimen {OUTLIER}")
    for words in PROGRAMME, "Nobody (2000)", "specimens.csv, row 7.", "looks like metres":
        expect(shown(page)).to_contain_text(words)
    expect(shown(page).locator(".assumed").first).to_contain_text("Es = 200000 MPa")
    expect(shown(page).locator(".inputs")).to_contain_text("100 (assumed)")
    chart = shown(page).locator(".chart")
    expect(chart).to_contain_text("deflection (mm)")
    expect(chart.locator(".measured")).to_have_count(1)
    expect(chart.locator(".calculated")).to_have_count(3)
    shown(page).get_by_label("hsu").uncheck()
    expect(chart.locator(".calculated")).to_have_count(2)

    page.go_back()
    expect(shown(page).locator("h1")).to_have_text("EN 1992-1-1:2004")
    expect(go(page, "specimen/synthetic/P0/S0")).not_to_contain_text("looks like metres")


def test_users_text_stays_text_and_its_links_work(page):
    go(page, "study/deflection").get_by_role("link", name=MARKUP).first.click()
    expect(shown(page).locator("h1")).to_have_text(MARKUP)
    shown(page).locator(".point").last.click()
    expect(shown(page).locator("h1")).to_contain_text("Specimen")
    assert page.locator("img:not([src^='data:']), td b, pre i").count() == 0


def test_the_other_pages(page):
    study = go(page, "study/deflection")
    assert column(unfold(study, "inputs alone"), "CoV from inputs %").count("4") == 3
    assert set(column(unfold(study, "other assumptions"), "variant")) == {"stiffer"}
    expect(go(page, "study/nothing")).to_contain_text("No data in this run. Add some")
    expect(go(page, "dataset/synthetic")).to_contain_text("1 warning from the audit")
    paper = go(page, "paper/nobody")
    assert column(paper.locator(".ledger"), "published") == ["1", "2", "≤ 4"]
    assert paper.locator("img").evaluate("image => image.naturalWidth") > 500
    assert column(unfold(paper, "A grid"), "specimen") == ["007"]
    for mistyped in "study/none", "method/deflection/none", "specimen/%":
        expect(go(page, mistyped)).to_have_id("answers")


def test_nothing_overflows_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    for view in VIEWS:
        go(page, view)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, view


def test_print_cuts_nothing_off(page):
    page.set_viewport_size({"width": 700, "height": 1000})  # A4 within its margins
    page.emulate_media(media="print")
    for view in VIEWS:
        go(page, view)
        assert page.evaluate("document.documentElement.scrollWidth") <= 700, view
    expect(page.locator("nav")).to_be_hidden()


def test_without_a_script_the_answers_and_tables_are_still_there(browser, address):
    page = browser.new_page(java_script_enabled=False)
    page.goto(address)
    assert len(column(page.locator('[id="study/deflection"] table').first, "method")) == 3
    page.close()


def test_assumptions_and_caveats_stand_beside_the_results(page):
    expect(go(page, "study/capacity")).to_contain_text("The cover is a guess.")
    for view in "study/capacity", "method/capacity/hsu", "methods":
        expect(go(page, view)).to_contain_text("a synthetic caveat")


def test_studies_with_no_data_are_one_entry(page):
    expect(page.locator("nav")).not_to_contain_text("nothing")
    page.locator("nav").get_by_text("1 with no data").click()
    expect(shown(page)).to_contain_text("Synthetic nothing")


def test_what_does_not_fit_the_page_is_read_from_beside_it(browser, results, tmp_path, monkeypatch):
    folder = shutil.copytree(results, tmp_path / "results")
    monkeypatch.setattr("calcobs.report.page.write.MOST_BYTES", 0)
    monkeypatch.setattr("calcobs.report.page.page_parts._PICTURE_BYTES", 0)
    write_report(folder, ["deflection"], papers=False)
    assert (folder / "report.html").stat().st_size < 150_000
    page = browser.new_page()
    page.goto((folder / "report.html").as_uri())
    expect(go(page, "specimen/synthetic/P0/S0").locator(".chart .measured")).to_have_count(1)
    picture = go(page, "study/deflection").locator("img").first
    assert (
        picture.evaluate("i => (i.loading = 'eager', i.decode()).then(() => i.naturalWidth)") > 500
    )

    shutil.rmtree(folder / "report_data")
    page.reload()
    expect(go(page, "method/deflection/hsu")).to_contain_text("needs the folder report_data")
    page.close()
