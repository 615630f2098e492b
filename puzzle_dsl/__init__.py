"""Logic puzzles written as they look, solved by an engine of our own.

`__init__.pyi` lists the public names. Each is imported on first use, which keeps start-up short.
"""

__version__ = "0.4.0"

_homes: dict[str, str] = {}


def _public() -> dict[str, str]:
    """The module of each public name."""
    if not _homes:
        import re

        with open(f"{__path__[0]}/__init__.pyi", encoding="utf-8") as stub:
            imports = re.findall(r"(?m)^from (\S+) import [(\s]*(\w+)", stub.read())
        _homes.update({name: module for module, name in imports})
    return _homes


def __getattr__(name: str) -> object:
    if name == "__all__":
        return sorted(_public())
    if name not in _public():
        raise AttributeError(f"module 'puzzle_dsl' has no attribute '{name}'")
    globals()[name] = getattr(__import__(_homes[name], fromlist=[name]), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *_public(), "__all__"})
