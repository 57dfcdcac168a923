"""Optional dependencies."""

from importlib.util import find_spec


def require(extra: str, *modules: str) -> None:
    """Say how to install an extra, if one of its modules is missing."""
    for module in modules:
        if find_spec(module) is None:
            raise ModuleNotFoundError(
                f"This needs {module}: install sbls with its '{extra}' extra, "
                f"or run 'pip install {module}'",
                name=module,
            )
