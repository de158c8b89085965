"""Stands between FePlugin and a user's script. Arrays cross as bytes that Python owns, and everything else as JSON."""
import functools
import importlib
import json
import linecache
import math
import numbers
import os
import sys
import traceback
from collections.abc import Mapping
from types import ModuleType, SimpleNamespace
from typing import Any, Optional

FUNCTIONS = ("scenarios", "adjust", "columns")


class Misuse(Exception):
    """The script ran, but what it gave cannot be used."""


@functools.cache
def numpy() -> Any:
    """None if it is not installed. It is slow to import, so that waits until an array is wanted."""
    try:
        return importlib.import_module("numpy")
    except ImportError:
        return None


def plain(value: Any) -> Any:
    """Lets JSON hold numpy's numbers and arrays."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise Misuse(f"`scenarios` gave {value!r}, which a study cannot hold. Give numbers, text, lists and dicts.")


class Ground:
    """One realisation, with a value of each property in each element."""

    def __init__(self, facts: dict[str, Any], site: dict[str, Any], properties: dict[str, memoryview]) -> None:
        self.__dict__.update(facts, _facts=facts, _arrays=site | properties, _properties=properties)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._arrays:
            raise AttributeError(name if name.startswith("_") else f"the ground has no `{name}`; it has {', '.join(dir(self))}")
        data = self._arrays[name]
        if isinstance(data, memoryview):
            self.__dict__[name] = numpy().frombuffer(data) if numpy() else data.cast("d")
        else:
            self.__dict__[name] = numpy().array(data) if numpy() else list(data)
        return self.__dict__[name]

    def __setattr__(self, name: str, value: Any) -> None:
        # Assigning must reach the solver, and a misspelt name must not pass for a change.
        if name not in self._properties:
            raise AttributeError(f"`{name}` cannot be set; the properties are {', '.join(self._properties)}")
        target = getattr(self, name)
        if numpy():
            target[:] = value
            return
        values = [value] * len(target) if isinstance(value, numbers.Real) else list(value)
        if len(values) != len(target):
            raise ValueError(f"`{name}` needs {len(target)} values, not {len(values)}")
        for element, each in enumerate(values):
            target[element] = float(each)

    def __dir__(self) -> list[str]:
        return [*self._facts, *self._arrays]


class Bridge:
    def __init__(self, path: str) -> None:
        self.path = path
        self.script = ModuleType("feplugin_script")
        self.sites: list[tuple[dict[str, Any], dict[str, Any], list[str]]] = []

    def call(self, name: str, request: str, tray: bytearray, size: int) -> str:
        try:
            # The script gets a copy, which it may keep.
            data = memoryview(tray[:size])
            value = getattr(self, name)(json.loads(request), data)
            memoryview(tray)[:size] = data
            return json.dumps({"value": value}, default=plain, allow_nan=False)
        except Misuse as fault:
            return json.dumps({"fault": str(fault), "line": 0})
        except BaseException as fault:
            frames = [frame for frame in traceback.extract_tb(fault.__traceback__) if frame.filename != __file__]
            own = [frame.lineno for frame in frames if frame.filename == self.path]
            line = own[-1] if own else fault.lineno if isinstance(fault, SyntaxError) else 0
            cause = traceback.format_exception_only(type(fault), fault)
            text = ["Traceback (most recent call last):\n", *traceback.format_list(frames), *cause]
            return json.dumps({"traceback": "".join(text), "line": line or 0})
        finally:
            # The interpreter is never shut down, so nothing else would write out what the script printed.
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()

    def load(self, request: dict[str, Any], data: memoryview) -> dict[str, Any]:
        sys.path[:] = [os.path.dirname(self.path), *request["search"]]
        source = request["text"]
        linecache.cache[self.path] = (len(source), None, source.splitlines(keepends=True), self.path)
        self.script.__file__ = self.path
        sys.modules[self.script.__name__] = self.script
        exec(compile(source, self.path, "exec"), self.script.__dict__)
        functions = [name for name in FUNCTIONS if callable(getattr(self.script, name, None))]
        if not functions:
            raise Misuse("It defines no function that FePlugin calls. Define `scenarios()`, `adjust(ground)` or `columns(ground, result)`.")
        cases = self.script.scenarios() if "scenarios" in functions else None
        if "scenarios" in functions and not (isinstance(cases, Mapping) and cases and all(isinstance(c, Mapping) for c in cases.values())):
            raise Misuse('`scenarios` must return names with their changes, as {"low": {"water.line": 5}}.')
        return {"functions": functions, "scenarios": cases and [{"name": str(name), "set": dict(keys)} for name, keys in cases.items()]}

    def site(self, request: dict[str, Any], data: memoryview) -> int:
        """Keeps what all realisations of a scenario share."""
        arrays = {"soil": request["facts"].pop("soil"), **self.split(memoryview(bytes(data)), ["x", "y", "depth", "area"])}
        self.sites.append((request["facts"], arrays, request["properties"]))
        return len(self.sites) - 1

    def adjust(self, request: dict[str, Any], data: memoryview) -> None:
        ground = self.ground(request, data)
        returned = self.script.adjust(ground)
        if returned is not None and returned is not ground:
            raise Misuse("`adjust` returned a value, which would be ignored. Change the ground itself, as `ground.cohesion += 5`.")

    def columns(self, request: dict[str, Any], data: memoryview) -> dict[str, Any]:
        given = self.script.columns(self.ground(request, data.toreadonly()), SimpleNamespace(**request["result"]))
        if not isinstance(given, Mapping):
            raise Misuse('`columns` must return names with their values, as {"least_cohesion": 12.5}.')
        return {str(name): self.cell(name, value) for name, value in given.items()}

    def ground(self, request: dict[str, Any], data: memoryview) -> Ground:
        facts, arrays, properties = self.sites[request["site"]]
        return Ground(facts | {"number": request["number"]}, arrays, self.split(data, properties))

    @staticmethod
    def split(data: memoryview, names: list[str]) -> dict[str, memoryview]:
        size = len(data) // len(names)
        return {name: data[i * size:(i + 1) * size] for i, name in enumerate(names)}

    @staticmethod
    def cell(name: str, value: Any) -> Optional[object]:
        value = value.tolist() if hasattr(value, "tolist") else value
        if isinstance(value, numbers.Real):
            return float(value) if math.isfinite(value) else None
        if value is None or isinstance(value, str):
            return value
        raise Misuse(f"`columns` gave a {type(value).__name__} for `{name}`. Give one number, a text or None.")
