"""Lets `import` find the modules of this package, whose text is compiled into the program."""

from __future__ import annotations

import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

SOURCES: dict[str, str] = globals()["SOURCES"]  # Rust has put them there.
FOLDER = "<devs_runtime>/"


class Importer:
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package != __name__ or module not in SOURCES:
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]  # `importlib.abc` is slow to load

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__.partition(".")[2]
        exec(compile(SOURCES[name], f"{FOLDER}{name}.py", "exec"), vars(module))


sys.meta_path.append(Importer())
