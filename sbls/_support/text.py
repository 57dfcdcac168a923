"""Errors and users' words as lines that stay text."""

import re

# A quote ends one too, so that this serves for the text of a tuple of URLs.
_SECRETS = re.compile(r"(?<=://)[^/@]*@|\?(?:[^']|'(?![,)]|$))*")


def one_line(error: BaseException) -> str:
    text = " ".join(str(error).split())
    is_ours = isinstance(error, ValueError | OSError | ImportError)
    return text if is_ours and text else f"{type(error).__name__}: {text}"


def printable(text: str) -> str:
    """Escape what a terminal would act on."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def without_secrets(location: str) -> str:
    """Take the password and the signed query out of a URL, before it is shown or stored."""
    return _SECRETS.sub("", location) if "://" in location else location
