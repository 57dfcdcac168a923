"""Helpers that know nothing of transits: arguments, text, files, extras, threads."""
