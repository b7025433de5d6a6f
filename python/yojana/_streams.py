"""Feeding the native side with inputs, and taking its results."""

import io
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, Literal

from . import _native
from ._errors import Fault, InputError, YojanaError, YojanaWarning
from ._sentence import Sentence, Sentences

Rules = str | os.PathLike[str]
Item = str | os.PathLike[str] | Sentence
Source = Item | Iterable[Item]
SentenceEnd = Literal["line", "danda", "verse"]
OnError = Callable[[InputError], object] | None

# So many inputs are handed over at a time.
PORTION = 64


def pack_name(rules: Rules) -> str:
    """A path is made absolute, so that it is never taken for a built-in pack, and outlasts a change of folder."""
    return rules if isinstance(rules, str) else os.path.abspath(rules)


def input_of(item: object, name: str, script: str | None = None, sentences: SentenceEnd = "line") -> _native.Input:
    if isinstance(item, os.PathLike):
        return _native.Input(item, None, script, sentences)
    if isinstance(item, Sentence | Sentences):
        item = item.to_conllu()
    elif isinstance(item, io.IOBase):
        # The lines of a file belong together, as the rows of a table do.
        name, item = str(getattr(item, "name", name)), item.read()
    if not isinstance(item, str):
        raise TypeError(f"an input is a str, a Path, a Sentence or a file open as text, not {type(item).__name__}")
    return _native.Input(name, item, script, sentences)


def inputs_of(source: Source, script: str | None = None, sentences: SentenceEnd = "line") -> Iterator[_native.Input]:
    """Faults call a text `text`, and the third of several `text3`."""
    if isinstance(source, Iterable) and not isinstance(source, str | bytes | Sentence | Sentences | io.IOBase):
        return (input_of(item, f"text{number}", script, sentences) for number, item in enumerate(source, 1))
    return iter([input_of(source, "text", script, sentences)])


def results_of(stream: _native.Stream, inputs: Iterator[_native.Input], on_error: OnError = None) -> Iterator[Any]:
    """The work stops when the iterator ends, raises or is dropped."""
    failure: Exception | None = None
    try:
        while True:
            for kind, value in stream.poll():
                if kind == "result":
                    yield value
                elif kind == "need":
                    portion: list[_native.Input] = []
                    try:
                        portion.extend(islice(inputs, 0 if failure else PORTION))
                    except Exception as error:  # noqa: BLE001
                        # Inputs are read ahead, and the results of the earlier ones come first.
                        failure = error
                    stream.feed(portion)
                elif kind == "warning":
                    warn(Fault(*value))
                elif kind == "unread" and on_error:
                    on_error(value)
                elif kind == "lost":
                    raise YojanaError("the work ended unexpectedly, which is a bug; its cause is on standard error")
                elif kind == "unread":
                    raise value
                elif failure or kind == "failure":
                    raise failure or value
                else:
                    return
    finally:
        # A notebook keeps the last traceback, and with it this frame.
        del stream


def result_of(stream: _native.Stream, inputs: Iterable[_native.Input] = (), on_error: OnError = None) -> Any:
    [result] = results_of(stream, iter(inputs), on_error)
    return result


def warn(fault: Fault) -> None:
    """Blames the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(YojanaWarning(fault), stacklevel=level)
