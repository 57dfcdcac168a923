import json

import pyarrow.parquet as pq
import pytest

from sbls.survey import _dataset, run

from .inputs import NARROW, long_form, result, save


def test_the_dataset_describes_itself_and_refuses_other_surveys(tmp_path, threads):
    source, output = save(long_form(2), tmp_path / "in", "files"), tmp_path / "out"
    run(source, output, client=threads, **NARROW)
    manifest = json.loads((output / "_sbls.json").read_text())
    in_part = json.loads(
        pq.read_schema(output / "part-00000000.parquet").metadata[b"sbls"]
    )
    for description in manifest, in_part:
        assert (
            description["format_version"],
            description["settings"]["minimum_period"],
        ) == (4, 2.699)

    before = {path: path.read_bytes() for path in output.iterdir()}
    with pytest.raises(ValueError, match="objective was None, not 'snr'"):
        run(source, output, client=threads, objective="snr", **NARROW)
    (source / "new.csv").touch()
    with pytest.raises(ValueError, match="input files have been"):
        run(source, output, client=threads, **NARROW)
    with pytest.raises(ValueError, match="not a survey"):
        run(output, source, client=threads)
    assert before == {path: path.read_bytes() for path in output.iterdir()}


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ('{"format_version": 4, "sbls_version": "9.0"}', "begun by sbls 9.0"),
        ('{"format_version": 1, "sbls_v', r"_sbls\.json is damaged"),
        ("{}", r"_sbls\.json is damaged"),
    ],
)
def test_a_manifest_that_cannot_be_followed_is_left_alone(tmp_path, manifest, message):
    source, path = save(long_form(1), tmp_path / "in", "files"), tmp_path / "_sbls.json"
    path.write_text(manifest)
    with pytest.raises(ValueError, match=message):
        run(source, tmp_path)
    assert path.read_text() == manifest


@pytest.mark.parametrize("most_bytes", [1 << 20, 0])
def test_an_edit_that_keeps_the_size_is_noticed(
    tmp_path, threads, monkeypatch, most_bytes
):
    monkeypatch.setattr(_dataset, "_MOST_BYTES_READ", most_bytes)
    source = save(long_form(1), tmp_path / "in", "files")
    run(source, tmp_path / "out", client=threads, **NARROW)
    (path,) = source.iterdir()
    path.write_text(path.read_text().replace("7", "8"))
    with pytest.raises(ValueError, match="input files have been"):
        run(source, tmp_path / "out", client=threads, **NARROW)


@pytest.mark.parametrize("size", [0, 500])
def test_a_damaged_part_is_named_and_made_again(tmp_path, threads, size):
    source, output = save(long_form(2), tmp_path / "in", "files"), tmp_path / "out"
    run(source, output, client=threads, **NARROW)
    whole = (part := output / "part-00000001.parquet").read_bytes()
    part.write_bytes(whole[:size])
    with pytest.warns(UserWarning, match=r"part-00000001\.parquet is damaged"):
        assert run(source, output, client=threads, **NARROW) == (2, 0)
    assert part.read_bytes() == whole


def test_warnings_and_files_passed_over_are_kept_and_counted(tmp_path, threads):
    frame = long_form(2)
    frame.loc[:62, "flux_err"] = -1
    source = save(frame, tmp_path / "in", "files")
    (source / "notes.md").touch()
    with pytest.warns(UserWarning, match="Passed over|have warnings") as caught:
        run(source, tmp_path / "out", client=threads, **NARROW)
    passed_over, counted = (str(one.message) for one in caught)
    assert passed_over.startswith(
        "Passed over 1 hidden or other files and folders (notes"
    )
    assert counted.startswith("1 of 2 light curves have warnings")
    first, second = result(tmp_path / "out").query("rank == 1")["warnings"].fillna("")
    assert (first[:33], second) == ("only 27 of 90 samples can be used", "")
