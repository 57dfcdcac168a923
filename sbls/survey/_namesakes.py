"""Tell apart the files of one name that state no id, before a survey joins them."""

import os
from collections import defaultdict
from itertools import takewhile

from .._support.text import without_secrets


def _folder_of(location: str) -> str:
    path = without_secrets(location).partition("::")[0]
    return path.replace(os.sep, "/").rpartition("/")[0]


def _common_folder(folders: list[str]) -> str:
    levels = zip(*(folder.split("/") for folder in folders), strict=False)
    return "".join(f"{x[0]}/" for x in takewhile(lambda x: len(set(x)) == 1, levels))


def folders_that_name(ids: dict[str, str]) -> dict[str, str]:
    """Return what to put before the id of each such file, as ``A/`` for ``A/lc.csv``.

    ``ids`` has the id that each file's name gave it. A folder of one name is a star's. A
    folder of several could be a star's or a telescope's, and then nothing is guessed.
    """
    files, names = defaultdict(list), defaultdict(set)
    for location, name in ids.items():
        files[name].append(location)
        names[_folder_of(location)].add(name)
    prefixes: dict[str, str] = {}
    for own in files.values():
        in_folders = {_folder_of(location): location for location in own}
        if len(in_folders) == 1:
            continue
        if any(len(names[folder]) > 1 for folder in in_folders):
            one, other, *_ = map(without_secrets, in_folders.values())
            raise ValueError(
                f"{one} and {other} state no id, and may be one star or two. If a file's name "
                'is its star\'s, use join="names" (--join-names). If a folder is one star, '
                "name it as in 'id=HD 1'"
            )
        start = len(_common_folder(list(in_folders)))
        prefixes |= {one: f"{_folder_of(one)}/"[start:] for one in own}
    return prefixes
