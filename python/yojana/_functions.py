"""Each job in one call. The classes have more options, and stream."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from . import _native
from ._jobs import Analyzer, Compounder, Converter, Finder, Parser, Projector, Splitter
from ._pack import Pack
from ._results import AnalyzedWord, Compound, Match, Split
from ._sentence import Sentence, Sentences
from ._streams import Item, OnError, Rules, SentenceEnd, Source, inputs_of, results_of

Loaded = TypeVar("Loaded")


@lru_cache(maxsize=16)
def _kept(job: Callable[..., Any], rules: str, **options: object) -> Any:
    return job(rules, **options)


def _loaded(job: Callable[..., Loaded], rules: Rules | Pack, **options: object) -> Loaded:
    """A built-in pack is loaded once. A folder is read at each call, since it may have been edited."""
    if not isinstance(rules, str) or os.path.isdir(rules) or os.path.isdir(os.path.join("rules", rules)):
        return job(rules, **options)
    kept: Loaded = _kept(job, rules, **options)
    return kept


def parse(
    source: Source,
    *,
    rules: Rules | Pack = "sa-karaka",
    script: str | None = None,
    sentences: SentenceEnd = "line",
    mode: str | None = None,
    best: int = 1,
) -> Sentences:
    """Parses each sentence of printed text, analysis tables or CoNLL-U."""
    return _loaded(Parser, rules, mode=mode, best=best).parse(source, script=script, sentences=sentences)


def split(
    source: Source, *, rules: Rules | Pack = "sa-lexicon", script: str | None = None, best: int = 1
) -> list[Split]:
    """Undoes the sandhi of each line."""
    return _loaded(Splitter, rules, best=best).split(source, script=script)


def analyze(source: Source, *, rules: Rules | Pack = "sa-lexicon", script: str | None = None) -> list[AnalyzedWord]:
    """Gives every analysis of each word."""
    return _loaded(Analyzer, rules).analyze(source, script=script)


def compound(
    source: Source,
    *,
    rules: Rules | Pack = "sa-samasa",
    script: str | None = None,
    best: int = 1,
    paraphrase: bool = False,
) -> list[Compound]:
    """Splits, brackets and types the compound on each line."""
    return _loaded(Compounder, rules, best=best, paraphrase=paraphrase).compound(source, script=script)


def convert(source: Source, *, rules: Rules | Pack = "sa-gillon", script: str | None = None) -> Sentences:
    """Converts bracketed trees to dependencies. English Penn trees need `rules="en-ud"`."""
    return _loaded(Converter, rules).convert(source, script=script)


def project(
    source: Item | Sentences, target: Item | Sentences, alignments: Item | None, *, rules: Rules | Pack = "en-hi"
) -> Sentences:
    """Parses each sentence of `target` with the help of its parsed translation in `source`."""
    return _loaded(Projector, rules).project(source, target, alignments)


def find(
    condition: str,
    source: Source,
    *,
    rules: Rules | Pack | None = None,
    values: Sequence[str] = (),
    script: str | None = None,
    parse: bool = False,
) -> list[Match]:
    """Searches annotated sentences. Without `rules`, the first input with annotation decides the pack."""
    inputs = list(inputs_of(source))
    if rules is None:
        rules = "sa-karaka" if parse else next(filter(None, map(_native.rules_for, inputs)), "ud-base")
    return list(Finder(condition, rules, values=values, script=script, parse=parse)._search(iter(inputs), None, None))


def read_conllu(source: Source, *, on_error: OnError = None) -> Iterator[Sentence]:
    """Streams the sentences of CoNLL-U as they are."""
    return (Sentence(tree) for tree in results_of(_native.read_conllu(), inputs_of(source), on_error))
