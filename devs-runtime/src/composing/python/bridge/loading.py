"""The three places that a model's code can come from."""

from __future__ import annotations

import importlib
import importlib.util
import itertools
import linecache
import sys
import threading
from pathlib import Path
from types import ModuleType

from .values import unknown

# Each text runs once, so that the models from it share their classes.
LOADED: dict[Path | str, ModuleType] = {}
LOCK = threading.RLock()
NUMBERS = itertools.count(1)


def member(module: ModuleType, name: str) -> object:
    if not hasattr(module, name):
        known = [key for key, value in vars(module).items() if callable(value)]
        raise unknown("class or function", name, known)
    return getattr(module, name)


def installed(name: str) -> ModuleType:
    return importlib.import_module(name)


def from_file(name: str) -> ModuleType:
    """The file can import its neighbours, as a script can."""
    file = Path(name).resolve()
    with LOCK:
        if file not in LOADED:
            code = importlib.util.decode_source(file.read_bytes())
            if str(file.parent) not in sys.path:
                sys.path.insert(0, str(file.parent))
            importlib.invalidate_caches()
            LOADED[file] = installed(file.stem) if is_importable(file) else run(code, str(file))
        return LOADED[file]


def is_importable(file: Path) -> bool:
    """Whether `import` gives this file for its name, and not another module."""
    if not file.stem.isidentifier() or file.stem == "__main__":
        return False
    spec = importlib.util.find_spec(file.stem)
    return spec is not None and Path(spec.origin or "").resolve() == file


def from_source(code: str) -> ModuleType:
    with LOCK:
        if code not in LOADED:
            file = f"source {next(NUMBERS)}"
            linecache.cache[file] = (len(code), None, code.splitlines(keepends=True), file)
            LOADED[code] = run(code, file)
        return LOADED[code]


def run(code: str, file: str) -> ModuleType:
    module = ModuleType(f"{__package__}_model_{next(NUMBERS)}")
    module.__file__ = file
    sys.modules[module.__name__] = module
    exec(compile(code, file, "exec", dont_inherit=True), vars(module))
    return module
