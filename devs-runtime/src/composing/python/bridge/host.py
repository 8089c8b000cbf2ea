"""What a Rust program needs of the interpreter that runs its Python models."""

from __future__ import annotations

import io
import signal
import sys
import traceback
from contextlib import suppress

from . import FOLDER


def embed() -> None:
    """Fits a new interpreter to a program that is not Python's own."""
    # Importing `signal` takes over Ctrl-C, which would then do nothing while Rust runs.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The interpreter is never shut down, so nothing else would write out what models print.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()


def explain(error: BaseException) -> str:
    """The exception as Python prints it, without the frames of this package."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(FOLDER)]
    text = "".join(report.format()).rstrip()
    if not report.stack:
        return text
    path = xdevs_path(error)
    culprit = f"the xDEVS model `{path}`" if path else "Python"
    return f"{culprit} raised {type(error).__name__}\n{text}"


def xdevs_path(error: BaseException) -> str:
    """The path, within xDEVS, of the innermost model whose method was running."""
    models = sys.modules.get("xdevs.models")
    if models is None:
        return ""
    owners = (frame.f_locals.get("self") for frame, _ in traceback.walk_tb(error.__traceback__))
    running = [owner for owner in owners if isinstance(owner, models.Component)]
    model = running[-1] if running else None
    names: list[str] = []
    while hasattr(model, "parent") and model is not None:
        names.insert(0, str(model.name))
        model = model.parent
    return ".".join(names)
