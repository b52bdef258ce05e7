"""The Python end of the bridge to ModelHost. ScriptChannel.cs defines the messages. It knows no kind of plugin."""

from __future__ import annotations

import ast
import dataclasses
import importlib.util
import os
import random
import re
import signal
import struct
import sys
import traceback
import types
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO, Callable, List, Tuple

try:
    import numpy as np
except ImportError:
    sys.exit("the package numpy is not installed")

SEEDED_GENERATOR = np.random.default_rng
MODULE = "modelhost_script"
CONDITIONAL = (ast.If, ast.IfExp, ast.Try, ast.BoolOp)
TYPE_NAMES = {"bool": "flag", "int": "whole", "float": "number", "str": "text", "NoneType": "null"}
READERS: dict[str, Callable[[str], Any]] = {
    "flag": lambda text: text == "true",
    "whole": int,
    "count": int,
    "number": float,
    "text": str,
    "wholes": lambda text: [int(item) for item in text.split()],
    "numbers": lambda text: [float(item) for item in text.split()],
}
SHAPES: dict[str, Callable[[Any, int], Any]] = {
    "scalar": lambda values, columns: values[0],
    "vector": lambda values, columns: values,
    "rows": lambda values, columns: values.astype(int),
    "matrix": lambda values, columns: values.reshape(columns, -1).T.copy(),
    "frame": lambda values, columns: values.reshape(columns, -1).T.copy(),
}


class Refusal(Exception):
    """The script breaks the contract, at no line in particular."""


def default_rng(seed: Any = None) -> Any:
    """NumPy's own would take its seed from the system, and so differ from run to run."""
    return SEEDED_GENERATOR(np.random.randint(2**31 - 1) if seed is None else seed)


# What a script defines, found without running it.

def describe_default(node: ast.expr | None) -> tuple[str, str]:
    """The type and text of a default. Only a literal has either before the script runs."""
    if node is None:
        return "required", ""
    try:
        value = ast.literal_eval(node)
    except (ValueError, TypeError):
        return "any", ""
    if isinstance(value, (list, tuple)) and value and all(type(item) in (int, float) for item in value):
        return "wholes" if all(type(item) is int for item in value) else "numbers", " ".join(map(str, value))
    kind = TYPE_NAMES.get(type(value).__name__)
    return (kind, str(value)) if kind else ("any", "")


def describe_argument(argument: ast.arg, default: ast.expr | None) -> list[str]:
    kind, text = describe_default(default)
    if kind == "whole" and argument.annotation and re.search(r"\bfloat\b", ast.dump(argument.annotation)):
        kind = "number"
    return [argument.arg, kind, text]


def describe_arguments(given: ast.arguments) -> list[list[str]]:
    named = given.posonlyargs + given.args
    defaults = [None] * (len(named) - len(given.defaults)) + [*given.defaults]
    pairs = [*zip(named, defaults), *zip(given.kwonlyargs, given.kw_defaults)]
    return [describe_argument(*pair) for pair in pairs] + ([["", "rest", ""]] if given.kwarg else [])


def unconditional(node: ast.AST) -> Iterator[ast.AST]:
    """The parts of some code that run whenever it does."""
    yield node
    for part in ast.iter_child_nodes(node):
        if not isinstance(part, CONDITIONAL):
            yield from unconditional(part)


def describe_definition(name: str, code: ast.AST) -> dict[str, Any]:
    certain = list(unconditional(code))
    modules = [alias.name for node in certain if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in certain if isinstance(node, ast.ImportFrom) and node.module]
    return {
        "name": name,
        "arguments": describe_arguments(code.args) if isinstance(code, ast.FunctionDef) else None,
        "mentions": [node.id for node in ast.walk(code) if isinstance(node, ast.Name)],
        "calls": [node.id for node in certain if isinstance(node, ast.Name)],
        "packages": [module.split(".")[0] for module in modules],
    }


# What a function returns.

def to_numbers(value: Any, function: str) -> Any:
    try:
        numbers = np.asarray(value)
        if numbers.dtype.kind not in "biuf":
            raise ValueError
    except ValueError:
        raise Refusal(f"`{function}` returned {type(value).__name__}, and must return numbers") from None
    if numbers.size != max(numbers.shape, default=1):
        raise Refusal(f"`{function}` returned an array of shape {numbers.shape}, and must return a vector")
    return numbers.astype(np.float64).ravel()


def items_of(value: Any) -> list[tuple[Any, Any]] | None:
    if hasattr(value, "_asdict"):
        value = value._asdict()
    elif dataclasses.is_dataclass(value):
        value = vars(value)
    if hasattr(value, "items"):
        return list(value.items())
    return [("", item) for item in value] if isinstance(value, Iterable) else None


def flatten(name: str, value: Any, words: list[str], numbers: list[Any]) -> None:
    """Adds the name, type and text of a value, and then those of its items."""
    is_array = isinstance(value, (int, float, range, np.generic, np.ndarray))
    if is_array and (array := np.asarray(value)).dtype.kind in "biuf" and array.ndim < 2:
        words += [name, "flags" if array.dtype.kind == "b" else "numbers", str(array.size)]
        numbers.append(array.ravel())
    elif value is None or isinstance(value, str):
        words += [name, "null" if value is None else "text", value or ""]
    elif (items := items_of(value)) is None:
        words += [name, "other", type(value).__name__]
    else:
        words += [name, "list", str(len(items))]
        for key, item in items:
            flatten(str(key), item, words, numbers)


Reply = Tuple[List[str], Any]
NOTHING: Reply = [], np.empty(0)


def to_record(value: Any) -> Reply:
    words: list[str] = []
    numbers = [np.empty(0)]
    flatten("", value, words, numbers)
    return words, np.concatenate(numbers)


def own_predict(model: Any, x: Any) -> Any:
    if not hasattr(model, "predict"):
        raise Refusal("it defines no function `predict(model, x)`")
    return model.predict(x)


class Bridge:
    """One method per operation. Each takes a slot, words and numbers."""

    def __init__(self) -> None:
        self.file = ""
        self.script = types.ModuleType(MODULE)
        self.slots: dict[int, Any] = {}

    def describe(self, slot: int, words: list[str], numbers: Any) -> Reply:
        self.file, source, _ = words
        definitions = []
        for node in ast.parse(source, self.file).body:
            if isinstance(node, ast.FunctionDef):
                definitions.append(describe_definition(node.name, node))
            elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
                definitions.append(describe_definition(node.targets[0].id, node.value))
        return to_record(definitions)

    def load(self, slot: int, words: list[str], numbers: Any) -> Reply:
        self.file, source, folder = words
        os.chdir(folder)
        sys.path.insert(0, folder)
        self.script.__file__ = path = os.path.abspath(self.file)
        sys.modules[MODULE] = self.script

        # A worker process that the script starts imports its functions, and has this file's folder on its path.
        home = os.path.dirname(__file__)
        with open(os.path.join(home, MODULE + ".py"), "w", encoding="utf-8") as copy:
            copy.write(f"__file__ = {path!r}\nexec(compile({source!r}, {self.file!r}, 'exec'))\n")
        if home not in sys.path:
            sys.path.append(home)

        exec(compile(source, self.file, "exec", dont_inherit=True), vars(self.script))
        return NOTHING

    def missing(self, slot: int, words: list[str], numbers: Any) -> Reply:
        return to_record([name for name in words if name not in sys.modules and not importlib.util.find_spec(name)])

    def keep(self, slot: int, words: list[str], numbers: Any) -> Reply:
        self.slots.pop(slot, None)
        self.slots[slot] = self.call(slot, words, numbers)
        if self.slots[slot] is None:
            raise Refusal(f"`{words[0]}` returned None, and must return the model")
        return NOTHING

    def numbers(self, slot: int, words: list[str], numbers: Any) -> Reply:
        return [], to_numbers(self.call(slot, words, numbers), words[0])

    def record(self, slot: int, words: list[str], numbers: Any) -> Reply:
        return to_record(self.call(slot, words, numbers))

    def call(self, slot: int, words: list[str], numbers: Any) -> Any:
        name, by_position, *fields = words
        arguments = []
        for key, kind, text in zip(fields[::3], fields[1::3], fields[2::3]):
            if kind in SHAPES:
                count, columns = map(int, text.split())
                arguments.append((key, SHAPES[kind](numbers[:count], columns)))
                numbers = numbers[count:]
            else:
                arguments.append((key, self.slots[slot] if kind == "kept" else READERS[kind](text)))

        function: Any = getattr(self.script, name, None)
        if not callable(function):
            if name != "predict":
                return [] if function is None or arguments else function
            function = own_predict
        return function(*(value for _, value in arguments[:int(by_position)]), **dict(arguments[int(by_position):]))

    def explain(self, fault: BaseException) -> list[str]:
        """The script's innermost line, or 0, and the message."""
        if isinstance(fault, SyntaxError) and fault.filename == self.file:
            return [str(fault.lineno or 0), f"SyntaxError: {fault.msg}"]
        lines = [line for frame, line in traceback.walk_tb(fault.__traceback__)
                 if frame.f_code.co_filename == self.file]
        message = str(fault) if isinstance(fault, Refusal) else f"{type(fault).__name__}: {fault}"
        return [str(lines[-1] if lines else 0), message]


def reply(replies: BinaryIO, words: list[str], numbers: Any = NOTHING[1], failed: bool = False) -> None:
    text = "".join(word.replace("\0", "") + "\0" for word in words).encode(errors="replace")
    replies.write(struct.pack("=3i", failed, len(text), len(numbers)) + text + numbers.tobytes())
    replies.flush()


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    bridge = Bridge()
    operations = [bridge.describe, bridge.load, bridge.missing, bridge.keep, bridge.numbers, bridge.record]
    setattr(np.random, "default_rng", default_rng)
    reply(replies, [sys.version.split()[0]])
    while header := requests.read(20):
        operation, slot, seed, text_length, count = struct.unpack("=5i", header)
        words = requests.read(text_length).decode().split("\0")[:-1]
        numbers = np.frombuffer(requests.read(8 * count), dtype=np.float64).copy()
        random.seed(seed)
        np.random.seed(seed)
        try:
            result = operations[operation](slot, words, numbers)
        except (Exception, SystemExit) as fault:
            reply(replies, bridge.explain(fault), failed=True)
        else:
            reply(replies, *result)


if __name__ == "__main__":
    # Ctrl-C reaches this process too, and it is for the host to speak of that.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    # The closing arguments are the bridge's own, which a script that parses its arguments must not see.
    replies_path, requests_path = sys.argv.pop(), sys.argv.pop()
    serve(open(requests_path, "rb"), open(replies_path, "wb"))
