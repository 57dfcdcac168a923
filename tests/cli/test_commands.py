import re
import subprocess
import sys

import pytest
from astropy import units as u
from astropy.table import Table

from sbls._cli import main
from sbls._result.result import ROW_COLUMNS

from .inputs import GAIA_ID, NARROW, write


@pytest.mark.compiled
def test_the_demo_finds_the_period(tmp_path):
    output = subprocess.check_output(
        [sys.executable, "-m", "sbls", "demo"], cwd=tmp_path, text=True
    )
    found, true = map(
        float, re.search(r"found: (\S+) d. True period: (\S+) d", output).groups()
    )
    assert found == pytest.approx(true, abs=5e-4)
    assert true == 3.52472


@pytest.mark.compiled
@pytest.mark.parametrize("n", [120, 700])
def test_a_blind_search_prints_the_candidates(tmp_path, capsys, n):
    assert main(["search", write(tmp_path / "star.csv", n=n)]) == 0
    captured = capsys.readouterr()
    assert not captured.err
    verdict, heading, *_, report, _ = captured.out.strip().splitlines()
    assert heading.startswith("rank")
    assert verdict.startswith(f"{GAIA_ID}: Found a transit 0.02")
    assert report.startswith("Table: magnitudes from mag")
    period = re.search(r"^ +1 +1 +transit +(\S+)", captured.out, re.MULTILINE)[1]
    assert float(period) == pytest.approx(2.7, abs=0.005)


def test_output_and_plot_are_saved(tmp_path):
    pytest.importorskip("matplotlib")
    output, picture = tmp_path / "out.ecsv", tmp_path / "out.png"
    assert (
        main(
            [
                "search",
                write(tmp_path / "star.csv"),
                *NARROW,
                "--output",
                str(output),
                "--plot",
                str(picture),
            ]
        )
        == 0
    )
    table = Table.read(output)
    assert table.colnames == list(ROW_COLUMNS)
    assert table["transit_time"][0] == pytest.approx(2459001.5, abs=0.05)
    assert table["depth"].quantity[0].to_value(u.mag) == pytest.approx(0.02, abs=0.002)
    assert table.meta["settings"]["maximum_period"] == 2.701
    assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("flags", "stored", "longest"),
    [
        (["--duration", "0.05", "0.1"], ("duration", [0.05, 0.1]), 0.1),
        (["--radius", "0.3"], ("radius", [0.3, 0]), 0.095),
    ],
)
def test_the_durations_can_be_limited(tmp_path, flags, stored, longest):
    star, output = write(tmp_path / "star.csv"), tmp_path / "out.ecsv"
    assert main(["search", star, *NARROW, *flags, f"--output={output}"]) == 0
    table = Table.read(output)
    assert table.meta["settings"][stored[0]] == stored[1]
    assert table["duration"][0] <= longest


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv"], "missing.csv: No such file"),
        (["."], "sbls survey"),
        (["star.csv", "--output", "out.xlsx"], "end it in .csv"),
        (["star.csv", "--output", "nowhere/out.csv"], "cannot write"),
        (["star.csv", "--output", "star.csv"], "also an input"),
        (["star.csv", "--min-period", "-1"], "--min-period must be positive"),
        (["star.csv", "--min-period", "900"], "No periods to search"),
        (["star.csv", "--radius", "2", "--radius-column", "r"], "not both"),
        (["star.csv", "--mass", "0"], "mass must be positive"),
        (["star.csv", "--workers", "0"], "--workers must be"),
        (["star.csv", "--time-column", "x"], "no time column 'x'"),
        (["star.csv", "--min-points", "500"], "too few usable samples"),
    ],
)
def test_errors_are_one_line(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "star.csv")
    assert main(["search", *arguments]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("sbls: error: ")
    assert message in line


def test_one_bad_file_does_not_lose_the_others(tmp_path, capsys):
    good, output = write(tmp_path / "star.csv", ["\x1b[2Jred"]), tmp_path / "out.csv"
    assert (
        main(
            [
                "search",
                str(tmp_path / "missing.csv"),
                good,
                *NARROW,
                "--output",
                str(output),
            ]
        )
        == 1
    )
    assert len(Table.read(output)) == 1
    assert "\x1b" not in capsys.readouterr().out


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("file", "period", "among"),
    [
        ("wasp-18_asas3.csv", 0.94145223, 1),
        ("hat-p-7_kepler.fits", 2.204737, 1),
        ("tic25155310_tess.fits", 3.28883, 1),
        ("gaia_5432318139709900160.csv", 3.54975, 3),
        ("gaia_5345417757181174144.csv", 2.83166, 3),
    ],
)
def test_real_planets_are_found_with_no_options(
    real_data, tmp_path, file, period, among
):
    assert (
        main(
            [
                "search",
                str(real_data / "planets" / file),
                "--output",
                str(tmp_path / "out.csv"),
            ]
        )
        == 0
    )
    assert (
        abs(Table.read(tmp_path / "out.csv")["period"][:among] / period - 1).min()
        < 3e-4
    )


@pytest.mark.compiled
def test_files_that_share_an_id_get_a_hint_and_can_be_joined(tmp_path, capsys):
    files = [write(tmp_path / "a.csv"), write(tmp_path / "b.csv", n=130)]
    assert main(["search", *files, *NARROW]) == 0
    captured = capsys.readouterr()
    assert f"hint: {GAIA_ID} is in several files: --join" in captured.err
    assert captured.out.count("Found") == 2
    assert main(["search", *files, *NARROW, "--join"]) == 0
    captured = capsys.readouterr()
    assert (captured.err, captured.out.count("Found")) == ("", 1)
    assert "\nJoined 250 samples in 2 light curves (2 from Table: mag" in captured.out
    assert main(["search", *files, str(tmp_path / "none.csv"), "--join"]) == 1
    assert not capsys.readouterr().out


@pytest.mark.parametrize("suffix", ["csv", "ecsv", "fits", "png", "pdf", "svg", "jpg"])
def test_only_what_sbls_wrote_is_replaced(tmp_path, capsys, suffix):
    flag = "--output" if suffix in ("csv", "ecsv", "fits") else "--plot"
    if flag == "--plot":
        pytest.importorskip("matplotlib")
    star, output = write(tmp_path / "b.csv"), tmp_path / f"a.{suffix}"
    arguments = ["search", flag, str(output), star, *NARROW]
    assert main(arguments) == main(arguments) == 0
    if flag == "--output":
        Table.read(star).write(output, overwrite=True)
    else:
        output.write_bytes(b"a photograph")
    theirs = output.read_bytes()
    assert main(arguments) == 1
    assert "is not replaced" in capsys.readouterr().err
    assert output.read_bytes() == theirs


def test_the_plot_of_one_of_several_objects_replaces_nothing(tmp_path):
    pytest.importorskip("matplotlib")
    (theirs := tmp_path / "a-2.png").write_bytes(b"a photograph")
    stars = write(tmp_path / "stars.csv", ["1", "2"])
    assert main(["search", stars, *NARROW, f"--plot={tmp_path}/a.png"]) == 1
    assert theirs.read_bytes() == b"a photograph"
