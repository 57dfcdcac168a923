import pytest

from sbls.survey._inputs import list_files
from sbls.survey._store import Store


def listed(folder, names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    found, others = list_files(Store(), [str(folder)], str(folder / "out"))
    locations = [file.location for file in found], others
    return [[x.removeprefix(f"{folder}/") for x in own] for own in locations]


def test_documents_hidden_files_and_the_output_are_passed_over(tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path)
    names = ["b/star", "a.csv", "README.md", ".a.csv", "_a.csv", "out/part.parquet"]
    names += ["obs.log", "_SUCCESS", "_temporary/a.csv"]
    assert listed(tmp_path, names) == [
        ["_a.csv", "a.csv", "b/star", "obs.log"],
        [".a.csv", "README.md", "_temporary"],
    ]


def test_a_hats_collection_gives_only_its_primary_table(tmp_path):
    (tmp_path / "collection.properties").write_text("hats_primary_table_url = main\n")
    data = "dataset/Norder=0/Npix=1.parquet"
    names = [f"main/{data}", f"margin/{data}", "main/partition_info.csv"]
    assert listed(tmp_path, names) == [[f"main/{data}"], []]


def test_an_empty_folder_is_refused(tmp_path):
    with pytest.raises(ValueError, match="hold no files"):
        listed(tmp_path, [])
