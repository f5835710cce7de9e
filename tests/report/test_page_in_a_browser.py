"""report.html in headless Chromium, opened from a folder that holds nothing else."""

import csv
import shutil
from contextlib import closing

import pypdfium2
import pytest

from calcobs.report.page.write import write_report
from synthetic_report import (
    MARKUP,
    OUTLIER,
    PROGRAMME,
    beams,
    study_of,
    three_methods,
    write_datasets,
)

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
pytestmark = pytest.mark.skipif(BROWSER is None, reason="no Chromium on PATH")
expect = playwright.expect

VIEWS = [
    *("answers", "study/deflection", "study/capacity", "study/nothing", "method/deflection/hsu"),
    *("specimen/synthetic/P0/S0", "paper/nobody", "methods", "datasets", "dataset/synthetic"),
    "search/s0",
]
DESKTOP, PHONE = {"width": 1280, "height": 720}, {"width": 360, "height": 700}


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER, args=quiet)


@pytest.fixture(scope="module")
def address(results, tmp_path_factory):
    return shutil.copy(
        results / "report.html", tmp_path_factory.mktemp("alone") / "r.html"
    ).as_uri()


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_page()


@pytest.fixture
def page(tab, address):
    """The report, loaded afresh. It must raise nothing, and ask for nothing but itself."""
    faults = []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: faults.append(message.text),
        "request": lambda r: r.url.startswith((address, "data:")) or faults.append(r.url),
    }
    tab.set_viewport_size(DESKTOP)
    tab.emulate_media(media="null")
    for event, listener in listeners.items():
        tab.on(event, listener)
    tab.goto(address)
    arrive(tab, "")
    yield tab
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []


def shown(page):
    return page.locator("main > section:visible")


def arrive(page, address):
    page.locator(f'body[data-view="{address}"]').wait_for()
    expect(page.locator("[aria-busy]")).to_have_count(0)
    return shown(page)


def go(page, view):
    page.evaluate("view => { location.hash = view }", "#" + view)
    return arrive(page, "#" + view)


def pasted(page):
    """The clipboard as another program gets it: its rows of text, and its HTML."""
    page.evaluate("""() => { window.pasted = new Promise((done) => addEventListener("paste", (event) =>
        done(["text/plain", "text/html"].map((type) => event.clipboardData.getData(type))), { once: true })) }""")  # noqa: E501
    page.keyboard.press("ControlOrMeta+V")
    text, markup = page.evaluate("window.pasted")
    return list(csv.reader(text.splitlines(), delimiter="\t")), markup


def table_of(page, cells, *, numeric):
    """A table of one column, built by the page's own script."""
    page.evaluate(
        """([cells, numeric]) => document.querySelector("#answers").prepend(
            buildTable({ header: ["x"], rows: cells.map((cell) => [cell]), numeric }))""",
        [cells, [0] if numeric else []],
    )
    return page.locator(".table").first


def unfold(section, title):
    part = section.locator("details", has=section.page.locator("summary", has_text=title))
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


def test_the_first_screen_has_the_table_by_band_and_a_picture(page):
    table, picture = page.locator(".opening table"), page.locator(".opening .chart")
    expect(table).to_contain_text("ρ > 1.0 %")
    expect(picture.locator(".point")).to_have_count(80)
    expect(table).to_be_in_viewport(ratio=1)
    expect(picture).to_be_in_viewport(ratio=1)


def test_a_study_has_contents_that_lead_to_each_section(page):
    study = go(page, "study/capacity")
    headings = study.locator("h2").all_text_contents()
    assert study.locator(".contents a").all_text_contents() == headings
    assert headings[:3] == ["Main table", "Ranking", "Safety"]
    study.locator(".contents").get_by_text("Specimens").click()
    expect(study.get_by_role("heading", name="Specimens")).to_be_in_viewport()
    page.reload()
    expect(study.get_by_role("heading", name="Specimens")).to_be_in_viewport()


def test_a_copied_table_keeps_each_band_over_its_numbers(page):
    box = page.locator(".opening .table")
    box.get_by_role("button", name="Copy").click()
    by_button, markup = pasted(page)
    bands, names, *rows = by_button
    assert {len(row) for row in by_button} == {len(names)} and len(rows) == 3
    assert [bool(band) for band in bands] == [name == "mean" for name in names]
    assert [row[1] for row in rows] == column(box, "mean")
    assert 'colspan="3"' in markup and "Mean, standard deviation" in markup
    assert "<a " not in markup and "<b>" not in markup and "<button" not in markup

    page.evaluate("navigator.clipboard.writeText('')")
    first, last = box.locator("th").nth(1).bounding_box(), box.locator("td").last.bounding_box()
    page.mouse.move(first["x"] + 2, first["y"] + 8)
    page.mouse.down()
    page.mouse.move(last["x"] + last["width"] - 2, last["y"] + 8)
    page.mouse.up()
    page.keyboard.press("ControlOrMeta+C")
    assert pasted(page)[0] == by_button


def test_copied_numbers_are_numbers_and_text_stays_text(page):
    cells = ["−7.3e−05", "0.50", "007", "1-2", "=1+1", "@a", '"x"']
    table_of(page, cells, numeric=True).get_by_role("button", name="Copy").click()
    rows, markup = pasted(page)
    assert [cell for (cell,) in rows[1:]] == [
        "-7.3e-05",
        "0.50",
        "007",
        "1-2",
        "'=1+1",
        "'@a",
        '"x"',
    ]
    formats = page.evaluate(
        """html => [...new DOMParser().parseFromString(html, "text/html").querySelectorAll("td")]
            .map((cell) => /mso-number-format:'(.*?)'/.exec(cell.getAttribute("style"))[1])""",
        markup,
    )
    assert formats == ["0.0E+00", "0.00", *["\\@"] * 5]


def test_copy_takes_the_rows_that_pass_the_filter_in_their_order(page):
    table = unfold(go(page, "study/deflection"), "By band and load level")
    table.get_by_label("Filter").fill("hsu")
    table.get_by_role("button", name="mean").click()
    table.get_by_role("button", name="Copy").click()
    header, *rows = pasted(page)[0]
    assert [row[header.index("mean")] for row in rows] == column(table, "mean") and len(rows) == 20


@pytest.mark.parametrize(
    ("cells", "numeric"),
    [
        (["−0.2", "−7.3e−05", "2e−06", "†0.1", "9", "+10", "1e+06", "–"], True),
        (["<0.5", "0.5–1.0", ">1.0", "all"], False),
        (["d < 200 mm", "d 200–1000 mm", "d ≥ 1000 mm"], False),
        (["28 days", "365 days", "1825 days", "all"], False),
        (["B-2", "B-10", "C1"], False),
    ],
)
def test_exponents_bands_and_marks_sort_by_value(page, cells, numeric):
    table = table_of(page, cells[::-1], numeric=numeric)
    table.get_by_role("button", name="x").click()
    assert column(table, "x") == cells


def test_one_search_finds_any_specimen_without_its_accents(page):
    search = page.get_by_label("Find a specimen")
    search.press_sequentially("siauliai")
    assert set(column(arrive(page, "#search/siauliai"), "programme")) == {PROGRAMME}
    page.go_back()
    expect(shown(page)).to_have_id("answers")
    search.fill("no such mark")
    expect(shown(page)).to_contain_text("No specimen has that")
    search.fill("007a")
    search.press("Enter")
    expect(shown(page).locator("h1")).to_have_text(f"Specimen {OUTLIER}")


def test_back_returns_to_the_sort_the_filter_and_the_position(page):
    page.set_viewport_size({"width": 1280, "height": 400})
    view = go(page, "method/deflection/ec2_2004")
    table = view.locator(".table").first
    view.get_by_role("combobox").select_option(index=1)
    against = view.get_by_role("combobox").input_value()
    table.get_by_label("Filter").fill("siauliai")
    table.get_by_role("button", name="ratio").click()
    marks, link = column(table, "specimen"), table.get_by_role("link", name=OUTLIER)
    link.scroll_into_view_if_needed()
    position = page.evaluate("scrollY")
    link.click()
    expect(view.locator("h1")).to_contain_text("Specimen")
    page.go_back()
    arrive(page, "#method/deflection/ec2_2004")
    assert column(table, "specimen") == marks and len(marks) == 5
    assert view.get_by_role("combobox").input_value() == against
    assert page.evaluate("scrollY") == position > 200


def test_a_long_term_row_shows_its_own_duration_and_its_dead_load(browser, tmp_path):
    points = beams(sizes=(2,), levels=0)
    loads = {"M_kNm": 0.0, "dead_moment_kNm": 2.5, "duration_days": 531.0, "level_name": "730 days"}
    rows = three_methods(points).assign(quantity="long_term_deflection", **loads)
    write_datasets(tmp_path, points[:1])  # the other beam is in no dataset, like a table's row
    study_of(tmp_path / "held", rows, levels=["730 days"])
    (tmp_path / "held/figures.json").write_text("[]")
    write_report(tmp_path, ["held"], papers=False)
    with closing(browser.new_page()) as page:
        page.goto((tmp_path / "report.html").as_uri())
        table = go(page, "method/held/hsu").locator("table").first
        assert column(table, "days under load") == ["531"] * 2
        assert column(table, "moment with dead load (kN·m)") == ["2.5"] * 2
        summary = unfold(go(page, "study/held"), "By band and load level")
        assert "730 days" in column(summary, "nearest duration")
        expect(go(page, "specimen/synthetic/P0/S1")).to_contain_text("Hsu (1993)")


def test_the_first_tab_stop_skips_the_menu(page):
    page.keyboard.press("Tab")
    expect(page.get_by_text("Skip to the content")).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()


def test_a_phone_folds_the_menu_and_keeps_the_names_in_view(page):
    page.set_viewport_size(PHONE)
    link = page.locator("nav").get_by_text("Synthetic deflection")
    expect(link).to_be_hidden()
    page.get_by_role("button", name="Menu").click()
    link.click()
    table = arrive(page, "#study/deflection").locator(".scroll").first
    expect(link).to_be_hidden()
    table.scroll_into_view_if_needed()
    assert table.evaluate("box => (box.scrollLeft = 1000, box.scrollLeft)") > 100
    expect(table.get_by_text("Hsu (1993)")).to_be_in_viewport(ratio=1)


def test_print_breaks_no_word_or_number_of_a_wide_table(page):
    table = unfold(go(page, "study/deflection"), "By band and load level")
    words = set(" ".join(table.locator("th, td.number").all_text_contents()).split())
    with closing(pypdfium2.PdfDocument(page.pdf(format="A5"))) as document:
        printed = " ".join(sheet.get_textpage().get_text_range() for sheet in document)
    assert words <= set(printed.split()) and len(words) > 50
    assert "Copy" not in printed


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
    assert paper.locator("img").first.evaluate("image => image.naturalWidth") > 500
    assert column(unfold(paper, "A grid"), "specimen") == ["007"]


def test_a_wrong_address_is_named(page):
    for mistyped in "study/none", "method/deflection/none", "specimen/%", "built":
        expect(go(page, mistyped).get_by_role("alert")).to_contain_text(f"nothing at #{mistyped}.")
    expect(go(page, "answers").get_by_role("alert")).to_be_hidden()


def test_nothing_overflows_a_phone(page):
    page.set_viewport_size(PHONE)
    for view in VIEWS:
        go(page, view)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, view


def test_print_cuts_nothing_off(page):
    page.set_viewport_size({"width": 700, "height": 1000})  # A4 within its margins
    page.emulate_media(media="print")
    for view in VIEWS:
        go(page, view)
        assert page.evaluate("document.documentElement.scrollWidth") <= 700, view
    unfold_all = "document.querySelectorAll('details').forEach((part) => (part.open = true))"
    page.evaluate(unfold_all)
    study = go(page, "study/capacity")
    expect(study.locator("details[data-table]:not(:has(table))")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 700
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
    assert (folder / "report.html").stat().st_size < 170_000
    page = browser.new_page()
    page.goto((folder / "report.html").as_uri())
    expect(go(page, "specimen/synthetic/P0/S0").locator(".chart .measured")).to_have_count(1)
    picture = go(page, "study/deflection").locator("img").first
    assert (
        picture.evaluate("i => (i.loading = 'eager', i.decode()).then(() => i.naturalWidth)") > 500
    )

    shutil.rmtree(folder / "report_data")
    shutil.rmtree(folder / "deflection/figures")
    page.close()
    page = browser.new_page()
    page.goto((folder / "report.html").as_uri())
    expect(shown(page).get_by_text("send the whole results folder")).to_be_visible()
    expect(go(page, "study/deflection")).to_contain_text("This figure is missing")
    expect(go(page, "method/deflection/hsu")).to_contain_text("needs the folder report_data")
    page.close()
