"""The pages are opened from disk in Chromium, and its tests skip without that."""

import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from astropy.table import Table
from astropy.utils.exceptions import AstropyUserWarning

from sbls._cli import main
from sbls.survey import catalogue, run

from .inputs import FIRST_ID, NARROW, long_form

pytest.importorskip("matplotlib")

IDS = [
    '<img src=x onerror="document.title=1">',
    "=1+1",
    "../../up",
    "#é, $x^$",
    str(FIRST_ID),
]
NOTE = '=SUM(A1), "odd" <b>'
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory, threads):
    folder, frame = tmp_path_factory.mktemp("report"), long_form(len(IDS))
    frame["id"] = [IDS[k - FIRST_ID] for k in frame["id"]]
    frame.to_parquet(folder / "in.parquet")
    stars = {"id": IDS, "<u>": ["<script>document.title=1</script>"] * len(IDS)}
    run(folder / "in.parquet", folder / "found", stars=stars, client=threads, **NARROW)
    catalogue(folder / "found").report(folder / "report", n_pictures=3, client=threads)
    return folder


@pytest.fixture
def opened(folder, tmp_path):
    """Start a browser on the report, with a profile that outlasts it."""
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium")

    @contextmanager
    def browser():
        with playwright.sync_playwright() as driver:
            context = driver.chromium.launch_persistent_context(
                tmp_path / "profile",
                executable_path=chromium,
                args=OFFLINE,
                offline=True,
            )
            page, problems = context.new_page(), []
            page.on("pageerror", lambda error: problems.append(error))
            page.on(
                "request", lambda x: x.url.startswith("file:") or problems.append(x.url)
            )
            page.goto((folder / "report" / "index.html").as_uri())
            yield page
            assert page.title() == "found: a survey by sbls"
            context.close()
        assert not problems

    return browser


def column(page, number):
    return page.locator(f"tbody tr:visible td:nth-child({number})").all_inner_texts()


def test_the_folder_has_the_whole_list_and_no_name_from_an_id(folder):
    files = {
        x.relative_to(folder / "report").as_posix()
        for x in (folder / "report").rglob("*.png")
    }
    assert files == {f"pictures/{name}.png" for name in (1, 2, 3, "odds", "epochs")}
    table = Table.read(folder / "report" / "catalogue.ecsv", encoding="utf-8")
    assert table["id"].tolist() == catalogue(folder / "found").signals["id"].tolist()
    assert sorted(table["id"]) == sorted(IDS)


def test_the_table_sorts_and_filters_and_text_stays_text(opened):
    with opened() as page:
        assert sorted(column(page, 2)) == sorted(IDS)
        page.wait_for_function(
            "document.querySelector('#candidate img').naturalWidth > 500"
        )
        assert "<script>" in page.inner_text("#candidate")
        assert "odd_even" in page.inner_text("#candidate")
        for is_falling in False, True:
            page.get_by_role("button", name="Log odds").click()
            odds = list(map(float, column(page, 8)))
            assert odds == sorted(odds, reverse=is_falling)
        page.fill("#search", "UP")
        assert column(page, 2) == ["../../up"]
        assert page.inner_text("#title") == "../../up, signal 1"


def test_marks_outlast_the_browser_and_come_back_as_stars(
    opened, folder, tmp_path, threads
):
    with opened() as page:
        order = column(page, 2)
        for key in "p", "j", "b", "ArrowDown", "f", "j", "p", "j", "f", "k", "n":
            page.keyboard.press(key)
        page.keyboard.type(NOTE)
    marks = ["planet", "binary", "false", "planet", "false"]
    with opened() as page:
        assert page.locator(".mark").all_inner_texts() == marks
        with page.expect_download() as download:
            page.click("#save")
        download.value.save_as(saved := tmp_path / "marks.csv")
    assert '"=' not in saved.read_text("utf-8")
    found = shutil.copytree(folder / "found", tmp_path / "found")
    run(folder / "in.parquet", found, stars=saved, client=threads, **NARROW)
    signals = catalogue(found).signals
    assert signals["id"].tolist() == order
    assert signals["mark"].tolist() == marks
    assert signals["note"].tolist() == ["", "", "", NOTE, ""]


def test_only_a_report_is_replaced(folder, tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert main(["report", str(folder / "found"), "--output", str(tmp_path)]) == 1
    assert (tmp_path / "index.html").read_text() == "mine"
    with pytest.raises(ValueError, match="in the survey's folder"):
        catalogue(folder / "found").report(folder / "found" / "report")
    again = shutil.copytree(folder / "report", tmp_path / "again")
    (again / "marks.csv").write_text("mine")
    assert (
        main(
            ["report", str(folder / "found"), "--output", str(again), "--pictures", "0"]
        )
        == 0
    )
    assert "5 stars, 5 signals" in capsys.readouterr().out
    assert (again / "marks.csv").exists()
    assert not (again / "pictures" / "1.png").exists()


def test_stars_that_cannot_be_drawn_are_still_listed(tmp_path, threads):
    long_form(1).to_csv(tmp_path / "a.csv", index=False)
    run(tmp_path / "a.csv", tmp_path / "found", client=threads, **NARROW)
    (tmp_path / "a.csv").unlink()
    with pytest.warns(AstropyUserWarning, match="1 stars have no picture"):
        page = catalogue(tmp_path / "found").report(tmp_path / "report", client=threads)
    assert "has moved or changed" in page.read_text("utf-8")


@pytest.mark.filterwarnings("ignore:Only")
@pytest.mark.parametrize("release", ["released_2", "released_3"])
def test_earlier_formats_are_listed_without_pictures(tmp_path, release):
    listed = catalogue(Path(__file__).parents[1] / "data" / release / "survey")
    text = listed.report(tmp_path).read_text("utf-8")
    assert text.count("kept too little") == len(listed.signals) > 0


def test_a_survey_with_no_signal_has_a_report(tmp_path, threads):
    long_form(1).eval("flux = 1 + 0.001 * sin(time * 1e4)").to_csv(tmp_path / "a.csv")
    (tmp_path / "b.csv").write_text("nothing")
    run(list(tmp_path.iterdir()), tmp_path / "found", client=threads, **NARROW)
    text = catalogue(tmp_path / "found").report(tmp_path / "report").read_text("utf-8")
    assert "<b>0</b> signals" in text
    assert "error 1" in text
