"""Imports an idea, checks its class, and sets its parameters."""

from __future__ import annotations

import dataclasses
import difflib
import importlib.util
import inspect
import math
import sys
from collections.abc import Iterable
from pathlib import Path

from manet._ideas import HopByHop, LinkState, OnDemand

METHODS: dict[type, tuple[str, ...]] = {
    OnDemand: ("link_cost", "relays_request", "trusts"),
    HopByHop: ("next_hop", "beacon", "hop_done"),
    LinkState: ("link_cost", "choose_relays", "choose_willingness"),
}
MODULE = "manet_idea"


class Mistake(Exception):
    """A fault of the idea that its message says all about."""


def _either(names: Iterable[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} or {last}" if first else last


def _kinds(bases: Iterable[type]) -> str:
    return _either(f"manet.{base.__name__}" for base in bases)


def load(file: Path) -> type:
    """Runs the file, and returns its one class."""
    specification = importlib.util.spec_from_file_location(MODULE, file)
    if specification is None or specification.loader is None:
        raise Mistake(f"{file.name} cannot be imported")
    module = sys.modules[MODULE] = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    classes = {value for value in vars(module).values() if isinstance(value, type)}
    ideas = {value for value in classes if issubclass(value, tuple(METHODS))} - set(METHODS)
    ideas = {idea for idea in ideas if idea.__module__ == MODULE} or ideas
    # A class that another is derived from is a part of that one.
    ideas -= {base for idea in ideas for base in idea.__mro__[1:]}
    if not ideas:
        raise Mistake(f"{file.name} has no class derived from {_kinds(METHODS)}")
    if len(ideas) > 1:
        names = " and ".join(sorted(idea.__name__ for idea in ideas))
        raise Mistake(f"{file.name} has {names}; give each idea a file of its own")
    return ideas.pop()


def family_of(idea: type) -> type:
    """The one of manet's classes that the idea is derived from."""
    bases = [base for base in METHODS if issubclass(idea, base)]
    if len(bases) > 1:
        raise Mistake(f"{idea.__name__} must be either {_kinds(bases)}")
    return bases[0]


def defined_methods(idea: type) -> list[str]:
    """Those that manet will call. Any that it would silently miss is a mistake."""
    base = family_of(idea)
    missing = [name for name in METHODS[base] if getattr(idea, name) is getattr(base, name)]
    for name in dir(idea):
        if name.startswith("_") or name in METHODS[base] or not callable(getattr(idea, name)):
            continue
        if others := [other for other, methods in METHODS.items() if name in methods]:
            raise Mistake(
                f"{idea.__name__}.{name} would never be called: it belongs to "
                f"{_kinds(others)}, and this class is a manet.{base.__name__}"
            )
        if likely := difflib.get_close_matches(name.lower(), missing, n=1, cutoff=0.75):
            raise Mistake(
                f"{idea.__name__}.{name} would never be called; did you mean {likely[0]}? "
                "If it is a helper, begin its name with _"
            )
    defined = [name for name in METHODS[base] if name not in missing]
    if not defined or "next_hop" in missing:
        needed = "next_hop" if base is HopByHop else _either(METHODS[base])
        raise Mistake(f"{idea.__name__} needs the method {needed}")
    return defined


def new_instance(idea: type) -> object:
    """A dataclass has its defaults built into `__init__`, where a study's values do not reach."""
    fields = dataclasses.fields(idea) if dataclasses.is_dataclass(idea) else ()
    values = attributes(idea) if fields else {}
    return idea(**{f.name: values[f.name] for f in fields if f.init and f.name in values})


def check_arguments(instance: object, method: str) -> None:
    base = family_of(type(instance))
    names = list(inspect.signature(getattr(base, method)).parameters)
    try:
        inspect.signature(getattr(instance, method)).bind(*names[1:])
    except (TypeError, ValueError):
        owner = type(instance).__name__
        raise Mistake(f"{owner}.{method} must be: def {method}({', '.join(names)})") from None


def attributes(idea: type) -> dict[str, bool | float | str]:
    """The parameters, with their defaults."""
    values = {name: getattr(idea, name) for name in dir(idea) if not name.startswith("_")}
    return {
        name: value
        for name, value in values.items()
        if isinstance(value, (bool, str))
        or (isinstance(value, (int, float)) and math.isfinite(value))
    }


def set_attributes(idea: type, texts: dict[str, str]) -> None:
    """Each value gets the type of its default, where it fits that."""
    for name, text in texts.items():
        default = getattr(idea, name)
        if isinstance(default, (bool, str)):
            setattr(idea, name, text == "true" if isinstance(default, bool) else text)
        elif float(text) != float(default):
            number = float(text)
            setattr(
                idea,
                name,
                int(number) if isinstance(default, int) and number.is_integer() else number,
            )
