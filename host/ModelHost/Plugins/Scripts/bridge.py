"""The Python end of the bridge to ModelHost. ScriptChannel.cs defines the messages."""

from __future__ import annotations

import ast
import os
import random
import re
import signal
import struct
import sys
import traceback
import types
from typing import Any, BinaryIO, Callable

try:
    import numpy as np
except ImportError:
    sys.exit("the package numpy is not installed")

SEEDED_GENERATOR = np.random.default_rng
ENTRY_POINTS = {"smoother": "smooth", "fitter": "fit"}
TYPE_NAMES = {"bool": "flag", "int": "whole", "float": "number", "str": "text"}
READERS: dict[str, Callable[[str], Any]] = {
    "flag": lambda text: text == "true",
    "whole": int,
    "number": float,
    "text": str,
    "wholes": lambda text: [int(item) for item in text.split()],
    "numbers": lambda text: [float(item) for item in text.split()],
}


class Refusal(Exception):
    """The script breaks the contract, at no line in particular."""


def default_rng(seed: Any = None) -> Any:
    """NumPy's own would take its seed from the system, and so differ from run to run."""
    return SEEDED_GENERATOR(np.random.randint(2**31 - 1) if seed is None else seed)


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


class Bridge:
    """One method per operation. Each takes a slot, words and numbers, and returns words or numbers."""

    def __init__(self) -> None:
        self.file = ""
        self.script = types.ModuleType("modelhost_script")
        self.slots: dict[int, Any] = {}

    def describe(self, slot: int, words: list[str], numbers: Any) -> list[str]:
        kind, self.file, source = words
        arguments: list[tuple[ast.arg, ast.expr | None]] = []
        for node in ast.parse(source, self.file).body:
            if isinstance(node, ast.FunctionDef) and node.name == ENTRY_POINTS[kind]:
                named = node.args.posonlyargs + node.args.args
                defaults = [None] * (len(named) - len(node.args.defaults)) + [*node.args.defaults]
                arguments = [*zip(named, defaults), *zip(node.args.kwonlyargs, node.args.kw_defaults)]
        return [word for argument in arguments for word in describe_argument(*argument)]

    def load(self, slot: int, words: list[str], numbers: Any) -> list[str]:
        _, self.file, source = words
        sys.path.insert(0, os.getcwd())
        sys.modules[self.script.__name__] = self.script
        self.script.__file__ = os.path.abspath(self.file)
        exec(compile(source, self.file, "exec", dont_inherit=True), vars(self.script))
        return []

    def prepare(self, slot: int, words: list[str], numbers: Any) -> list[str]:
        weights_name, smoothness_name, *options = words
        self.slots[slot] = (*numbers.reshape(2, -1), weights_name, smoothness_name, self.options(options))
        return []

    def smooth(self, slot: int, words: list[str], numbers: Any) -> Any:
        x, weights, weights_name, smoothness_name, options = self.slots[slot]
        given = {weights_name: weights.copy(), smoothness_name: float(numbers[0])}
        given.pop("", None)
        return to_numbers(self.script.smooth(x.copy(), numbers[1:], **given, **options), "smooth")

    def fit(self, slot: int, words: list[str], numbers: Any) -> list[str]:
        self.slots.pop(slot, None)
        columns = numbers.reshape(int(words[0]) + 1, -1)
        model = self.script.fit(columns[:-1].T.copy(), columns[-1], **self.options(words[1:]))
        if model is None:
            raise Refusal("`fit` returned None, and must return the model")
        self.slots[slot] = model, len(columns) - 1
        return []

    def predict(self, slot: int, words: list[str], numbers: Any) -> Any:
        model, terms = self.slots[slot]
        x = numbers.reshape(terms, -1).T.copy()
        if callable(getattr(self.script, "predict", None)):
            return to_numbers(self.script.predict(model, x), "predict")
        if not hasattr(model, "predict"):
            raise Refusal("it defines no function `predict(model, x)`")
        return to_numbers(model.predict(x), "predict")

    def degrees(self, slot: int, words: list[str], numbers: Any) -> Any:
        count = getattr(self.script, "degrees_of_freedom", None)
        return to_numbers(count(self.slots[slot][0]), "degrees_of_freedom") if callable(count) else []

    @staticmethod
    def options(words: list[str]) -> dict[str, Any]:
        return {name: READERS[kind](text) for name, kind, text in zip(words[::3], words[1::3], words[2::3])}

    def explain(self, fault: BaseException) -> list[str]:
        """The script's innermost line, or 0, and the message."""
        if isinstance(fault, SyntaxError) and fault.filename == self.file:
            return [str(fault.lineno or 0), f"SyntaxError: {fault.msg}"]
        lines = [line for frame, line in traceback.walk_tb(fault.__traceback__)
                 if frame.f_code.co_filename == self.file]
        message = str(fault) if isinstance(fault, Refusal) else f"{type(fault).__name__}: {fault}"
        return [str(lines[-1] if lines else 0), message]


def reply(replies: BinaryIO, result: Any, failed: bool = False) -> None:
    if isinstance(result, list):
        text = "".join(word.replace("\0", "") + "\0" for word in result).encode(errors="replace")
        replies.write(struct.pack("=3i", failed, len(text), 0) + text)
    else:
        replies.write(struct.pack("=3i", failed, 0, len(result)) + result.tobytes())
    replies.flush()


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    bridge = Bridge()
    operations = [
        bridge.describe, bridge.load, bridge.prepare, bridge.smooth, bridge.fit, bridge.predict, bridge.degrees]
    setattr(np.random, "default_rng", default_rng)
    reply(replies, [])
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
            reply(replies, result)


if __name__ == "__main__":
    # Ctrl-C reaches this process too, and it is for the host to speak of that.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    # The closing arguments are the bridge's own, which a script that parses its arguments must not see.
    replies_path, requests_path = sys.argv.pop(), sys.argv.pop()
    serve(open(requests_path, "rb"), open(replies_path, "wb"))
