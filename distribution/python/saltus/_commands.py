"""Makes a function of each command, from what Saltus says of it."""
import inspect
import json
import keyword
import numbers
import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Callable, NamedTuple, Optional

from . import _process, _result
from ._errors import SaltusWarning

_FIXED = ("--json", "--csv", "--help")
_functions: dict[str, Callable[..., Any]] = {}


class _Option(NamedTuple):
    flag: str
    form: str
    repeatable: bool

    def words(self, value: Any) -> list[str]:
        """A dict gives NAME=VALUE or TARGET:EXPR, a list gives each item, and a tuple LOW:HIGH."""
        if value is None or (not self.form and not value):
            return []
        if not self.form:
            return [self.flag]
        if isinstance(value, Mapping):
            items = [f"{key}{'=' if '=' in self.form else ':'}{self._value(item)}" for key, item in value.items()]
        else:
            items = [self._value(item) for item in (value if self.repeatable and _is_list(value) else [value])]
        return [f"{self.flag}={item}" for item in items]

    def _value(self, value: Any) -> str:
        """Of an axis, only a tuple is a range: a list or an array holds the values themselves."""
        listed = self.flag == "--over" and _is_list(value) and not isinstance(value, tuple)
        return ",".join(map(_text, value)) if listed else _text(value)


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def _text(value: Any) -> str:
    if _is_list(value):
        return ":".join(map(_text, value))
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, numbers.Complex):
        return f"{complex(value).real!r}{complex(value).imag:+}i"
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def _identifier(name: str) -> str:
    name = name.lstrip("-").replace("-", "_")
    return name + "_" * keyword.iskeyword(name)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"A model cannot hold a {type(value).__name__}. Use numbers, text, lists and dicts.")


class _Call(NamedTuple):
    """A command with its words. The operands that are models as text are files for as long as it runs."""

    name: str
    operands: list[str]
    models: dict[int, str]
    words: list[str]
    folder: str

    def ask(self, *more: str, expect: Optional[int] = None) -> _process.Answer:
        if not self.models:
            return _process.ask([self.name, *self.operands, *self.words, *more], self.folder, expect)
        with tempfile.TemporaryDirectory() as scratch:
            paths = {k: Path(scratch, "model.json" if k == 0 else f"model{k}.json") for k in self.models}
            for k, path in paths.items():
                path.write_text(self.models[k], "utf-8")
            operands = [str(paths.get(k, each)) for k, each in enumerate(self.operands)]
            return _process.ask([self.name, *operands, *self.words, *more], self.folder, expect)

    def versions(self) -> list[int]:
        """When the files among its words were last changed."""
        paths = [os.path.join(self.folder, word.partition("=")[2] if word.startswith("--") else word)
                 for word in self.operands + self.words]
        return [os.stat(path).st_mtime_ns for path in paths if os.path.isfile(path)]


class _Writer(NamedTuple):
    """Writes a file by making a call again. Saltus refuses unless that gives the same result."""

    call: _Call
    versions: list[int]
    checksum: int

    def write(self, path: str) -> None:
        if self.call.versions() != self.versions:
            raise ValueError("A file has changed since this result was computed. Compute it again.")
        self.call.ask(f"--out={path}", expect=self.checksum)


def _function(name: str, description: dict[str, Any]) -> Callable[..., Any]:
    options = {}
    for each in description["options"]:
        flag, _, form = each["usage"].partition(" ")
        if flag not in _FIXED:
            options[_identifier(flag)] = _Option(flag, form, each["repeatable"])

    def command(*operands: Any, **given: Any) -> Any:
        if "model" in given and "model" not in options:
            operands = (given.pop("model"), *operands)
        for key in given.keys() - options.keys():
            raise TypeError(f"{_identifier(name)}() has no option '{key}'. It has {', '.join(options)}.")
        models = {k: json.dumps(each, default=_plain, indent=1) for k, each in enumerate(operands)
                  if isinstance(each, Mapping)}
        named = ["" if k in models else os.path.abspath(each) if isinstance(each, os.PathLike) else str(each)
                 for k, each in enumerate(operands)]
        words = [word for key, value in given.items() for word in options[key].words(value)]
        call = _Call(name, named, models, words, os.getcwd())
        data, checksum = call.ask()
        rows = data if isinstance(data, list) else [data]
        for warning in dict.fromkeys(text for row in rows for text in row.get("warnings", ())):
            warnings.warn(warning, SaltusWarning, stacklevel=2)
        if isinstance(data, list):
            return _result.Rows(data)
        inputs = [word for word in words if not word.startswith(("--out=", "--write-model=", "--resume"))]
        again = call._replace(words=inputs)
        return _result.Result.of(data, _Writer(again, again.versions(), checksum).write)

    command.__name__ = command.__qualname__ = _identifier(name)
    command.__module__ = "saltus"
    command.__doc__ = description["help"]
    first = ("model", inspect.Parameter.POSITIONAL_OR_KEYWORD) if description["operands"].startswith("MODEL") \
        and "model" not in options else ("operands", inspect.Parameter.VAR_POSITIONAL)
    setattr(command, "__signature__", inspect.Signature(
        [inspect.Parameter(*first)]
        + [inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None) for key in options]))
    return command


def names() -> dict[str, str]:
    """The commands that Saltus has now, by the names of their functions."""
    return {_identifier(name): name for name in _process.ask(["--help"]).data["commands"]}


def find(identifier: str) -> Optional[Callable[..., Any]]:
    if identifier not in _functions:
        name = names().get(identifier)
        if name is None:
            return None
        _functions[identifier] = _function(name, _process.ask([name, "--help"]).data)
    return _functions[identifier]
