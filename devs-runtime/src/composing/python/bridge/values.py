"""Turns the plain data that serde knows into a model's own classes, and back."""

from __future__ import annotations

import dataclasses
import difflib
import functools
import inspect
import sys
import types
import typing
from collections.abc import Collection, Mapping, Sequence, Set
from decimal import Decimal
from enum import Enum
from numbers import Real
from typing import Any

Messages = Mapping[str, Sequence[Any]]
UNIONS = (typing.Union, getattr(types, "UnionType", typing.Union))


def unknown(what: str, name: object, known: Collection[str]) -> ValueError:
    nearest = difflib.get_close_matches(str(name), list(known), n=1)
    choice = "the choice is `" + "`, `".join(known) + "`" if known else "there are none"
    hint = f"did you mean `{nearest[0]}`?" if nearest else choice
    return ValueError(f"there is no {what} `{name}`; {hint}")


def require(what: str, names: Collection[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise unknown(what, name, known)


def plain(value: Any) -> object:
    """Takes one layer off a value that is of no built-in type."""
    if isinstance(value, Enum):
        return value.name
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, (Sequence, Set)):
        return list(value)
    if isinstance(value, (Real, Decimal)):
        return float(value)
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if hasattr(value, "__dict__") and not callable(value):
        return dict(vars(value))
    raise TypeError(f"a `{type(value).__name__}` holds no data that Rust can read")


def fields(value: Any, names: Sequence[str]) -> dict[str, object]:
    """The fields of a struct. An object may have more attributes, but a mapping no more keys."""
    # A row of pandas is no `Mapping`, and its attribute `size` is not its field of that name.
    if callable(getattr(value, "keys", None)):
        require("field", value.keys(), names)
        return dict(value)
    if type(value).__module__ == "builtins":
        raise TypeError(f"expected a dict or an object with fields, not `{type(value).__name__}`")
    return {name: getattr(value, name) for name in names if hasattr(value, name)}


def spelling(name: str, names: Collection[str]) -> str:
    """Finds `DarkRed` for `DARK_RED`, and the reverse."""
    if name in names:
        return name
    folded = name.replace("_", "").lower()
    return next((other for other in names if other.replace("_", "").lower() == folded), name)


def variant(value: object, names: Sequence[str]) -> object:
    return spelling(value.name, names) if isinstance(value, Enum) else value


def convert_all(port: str, messages: Sequence[Any], kind: Any) -> Sequence[Any]:
    if kind is None:
        return messages
    try:
        return [convert(message, kind) for message in messages]
    except (TypeError, ValueError) as error:
        name = getattr(kind, "__name__", kind)
        raise TypeError(
            f"the port `{port}` needs `{name}`, but got {messages!r}: {error}"
        ) from None


def convert(value: Any, kind: Any) -> Any:
    """Makes a `kind` of `value`. An annotation that says too little leaves it as it is."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in UNIONS:
        choices = [choice for choice in arguments if choice is not type(None)]
        return convert(value, choices[0]) if value is not None and len(choices) == 1 else value
    if origin in (list, set, frozenset) and arguments and isinstance(value, (list, tuple)):
        return origin(convert(item, arguments[0]) for item in value)
    if origin is tuple and arguments and isinstance(value, (list, tuple)):
        kinds = arguments[:1] * len(value) if arguments[-1] is ... else arguments
        return tuple(map(convert, value, kinds)) if len(kinds) == len(value) else value
    if origin is dict and arguments and isinstance(value, dict):
        return {key: convert(item, arguments[1]) for key, item in value.items()}
    if origin is not None or kind is Any or not isinstance(kind, type):
        return value
    return instance(value, kind)


def instance(value: Any, kind: type[Any]) -> Any:
    if issubclass(kind, dict) and isinstance(value, dict):
        return value if kind is dict else kind(value)
    if isinstance(value, kind):
        return value
    if issubclass(kind, Enum):
        name = spelling(value, kind.__members__) if isinstance(value, str) else None
        return kind[name] if name is not None and name in kind.__members__ else kind(value)
    if kind is float and type(value) is int:
        return float(value)
    if kind in (list, tuple, set, frozenset, bytes) and isinstance(value, (list, tuple)):
        return kind(value)
    if issubclass(kind, tuple) and hasattr(kind, "_fields") and isinstance(value, (list, tuple)):
        return kind(*value)
    if kind.__module__ == "numpy":
        array = sys.modules["numpy"].asarray(value)
        for form in (array, array[()]):
            if isinstance(form, kind):
                return form
    if isinstance(value, dict) and kind.__module__ != "builtins":
        return construct(value, kind)
    raise TypeError(f"a `{type(value).__name__}` is no `{kind.__name__}`")


def construct(values: dict[str, Any], kind: type) -> Any:
    """A field that the constructor does not take must be an attribute that it sets."""
    parameters, annotations = outline(kind)
    values = {name: convert(value, annotations.get(name)) for name, value in values.items()}
    taken = values.keys() if parameters is None else values.keys() & parameters
    made = kind(**{name: values[name] for name in taken})
    for name in values.keys() - taken:
        if not hasattr(made, name):
            raise TypeError(f"`{kind.__name__}` has no field `{name}`")
        object.__setattr__(made, name, values[name])
    return made


@functools.cache
def outline(kind: type) -> tuple[Set[str] | None, dict[str, Any]]:
    """The keywords of the constructor, or `None` if it takes any, and the types of the fields."""
    try:
        annotations = typing.get_type_hints(kind)
    except (NameError, TypeError):
        annotations = {}
    try:
        parameters = inspect.signature(kind).parameters
    except ValueError:
        return None, annotations
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
    return None if takes_any else parameters.keys(), annotations
