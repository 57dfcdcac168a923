"""A survey's report: one static page, with its pictures, that opens from disk."""

from ._glance import Glance
from ._page import check_folder, write_report
from ._pictures import Drawing

__all__ = ["Drawing", "Glance", "check_folder", "write_report"]
