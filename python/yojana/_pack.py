"""Working on a rule pack of any job."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _native
from ._errors import Fault, InputError, faults_of, in_range
from ._streams import OnError, Rules, Source, inputs_of, pack_name, result_of


class Report(str):
    """Text for people to read, which a prompt or a notebook shows as it is. Its wording may change."""

    def __repr__(self) -> str:
        return self.rstrip("\n")


@dataclass(frozen=True)
class Examples:
    """How the examples and counterexamples of a pack's rules fared."""

    count: int
    failures: tuple[Fault, ...]
    losers: tuple[Fault, ...]
    """Those that their rule proposes, but that lose to another analysis."""


@dataclass(frozen=True)
class Check:
    """What `Pack.check` finds in a pack that loads."""

    report: Report
    examples: Examples
    warnings: tuple[Fault, ...]
    advice: tuple[str, ...]


@dataclass(frozen=True)
class Regression:
    """What `Pack.test` finds."""

    report: Report = field(repr=False)
    is_passed: bool
    examples: Examples
    inputs: int
    changed: int
    """How many inputs are new, gone, or have another result than the snapshot had."""
    unread: tuple[InputError, ...]


@dataclass(frozen=True)
class Evaluation:
    """The scores of a pack. It prints as the tables of `yojana eval`."""

    scores: dict[str, float]
    """The main ones come first."""
    confusions: list[dict[str, Any]] = field(repr=False)
    report: Report = field(repr=False)

    def __str__(self) -> str:
        return repr(self.report)


def examples_of(fields: Any) -> Examples:
    count, failures, losers = fields
    return Examples(count, faults_of(failures), faults_of(losers))


class Rulebook:
    """What a `Pack` and each job can say of their rules. Each call reads the pack's files anew."""

    _mode: str | None = None
    _exact = False
    _method: str | None = None

    def __init__(self, rules: "Rules | Pack") -> None:
        self.rules: str = rules.rules if isinstance(rules, Pack) else pack_name(rules)

    def _pack(self) -> _native.Pack:
        return _native.Pack(self.rules, self._mode, self._exact)

    def explain(
        self, source: Source, *, why_not: str | None = None, script: str | None = None, on_error: OnError = None
    ) -> Report:
        """The rule and the cost behind each arc, or why the arc `why_not="WORD,RELATION,HEAD"` is missing."""
        return Report(result_of(self._pack().explain(why_not), inputs_of(source, script), on_error))

    def evaluate(
        self,
        gold: Source,
        *,
        bare: bool = False,
        weights: bool = True,
        folds: int | None = None,
        script: str | None = None,
        on_error: OnError = None,
    ) -> Evaluation:
        """Scores against annotated inputs: from their words alone if `bare`, and cross-validated with `folds`."""
        folds = None if folds is None else in_range("folds", folds, 2, 100)
        stream = self._pack().evaluate(weights, bare, folds, self._method)
        report, names, described = result_of(stream, inputs_of(gold, script), on_error)
        fields = json.loads(described)
        return Evaluation({name: fields["scores"][name] for name in names}, fields["confusions"], Report(report))

    def tune(
        self,
        gold: Source,
        *,
        fresh: bool = False,
        epochs: int | None = None,
        seed: int = 1,
        script: str | None = None,
        on_error: OnError = None,
    ) -> Report:
        """Fits the weights to annotated inputs, and writes them into the pack, which must be a folder."""
        epochs = None if epochs is None else in_range("epochs", epochs, 1, 2**16 - 1)
        stream = self._pack().tune(fresh, epochs, in_range("seed", seed, 0, 2**64 - 1))
        report, weights = result_of(stream, inputs_of(gold, script), on_error)
        weights.save()
        self._after_tuning()
        return Report(report)

    def _after_tuning(self) -> None:
        """A job takes up the new weights."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.rules!r})"


class Pack(Rulebook):
    """A rule pack: a folder, or a name under ./rules/ or built in."""

    def __init__(self, rules: "Rules | Pack") -> None:
        super().__init__(rules)
        self.name, self.job, self.description = self._pack().about()

    def copy_to(self, folder: str | os.PathLike[str], *, extend: bool = False) -> "Pack":
        """Starts a pack of your own in `folder`: a copy, or with `extend` an empty one that builds on this."""
        self._pack().copy_to(folder, extend)
        return Pack(Path(folder))

    def check(self) -> Check:
        """Compiles the pack and runs its examples. A broken pack raises `PackError`."""
        report, examples, warnings, advice = result_of(self._pack().check())
        return Check(Report(report), examples_of(examples), faults_of(warnings), tuple(advice))

    def test(self, corpus: str | os.PathLike[str] | None = None, *, accept: bool = False) -> Regression:
        """Runs the examples, and compares a folder, by default the pack's corpus, with its accepted snapshot."""
        unread: list[InputError] = []
        (report, fields, inputs, changed), snapshot = result_of(self._pack().test(corpus), on_error=unread.append)
        if accept:
            snapshot.save()
        examples = examples_of(fields)
        is_passed = not examples.failures and not unread and (accept or not changed)
        return Regression(Report(report), is_passed, examples, inputs, changed, tuple(unread))

    def diff(
        self,
        new: "Rules | Pack",
        source: Source,
        *,
        samples: int = 3,
        script: str | None = None,
        on_error: OnError = None,
    ) -> Report:
        """What changes from this pack to `new`, with up to `samples` changes for each rule."""
        stream = self._pack().diff(Pack(new)._pack(), in_range("samples", samples, 0, 10**6))
        return Report(result_of(stream, inputs_of(source, script), on_error))

    def coverage(self, source: Source, *, script: str | None = None, on_error: OnError = None) -> Report:
        """How often each rule fires, wins and is right, and what never matters."""
        return Report(result_of(self._pack().coverage(), inputs_of(source, script), on_error))


def packs() -> list[Pack]:
    """The packs that are built in."""
    return [Pack(name) for name in _native.built_in_packs()]
