"""Compiled searches on bare arrays. Nothing in this package imports astropy."""
