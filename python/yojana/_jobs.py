"""Each job with its pack loaded once. One object can serve any number of threads."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Generic, Literal, TypeVar

from . import _native
from ._errors import in_range
from ._pack import Pack, Rulebook
from ._results import Analysis, AnalyzedWord, Bracket, Compound, Match, Split
from ._sentence import Sentence, Sentences
from ._streams import Item, OnError, Rules, SentenceEnd, Source, input_of, inputs_of, pack_name, results_of

Engine = TypeVar("Engine")

MAX_BEST_LINES = 100
MAX_BEST_PARSES = 2**31
MAX_THREADS = 1024


def thread_count(threads: int | None) -> int:
    return 0 if threads is None else in_range("threads", threads, 1, MAX_THREADS)


class Job(Rulebook, Generic[Engine]):
    """It pickles as its pack's name and its options, so that it can be sent to another process."""

    def _load(self, load: Callable[[], Engine]) -> None:
        self._engine, self._loader = load(), load

    def _after_tuning(self) -> None:
        self._load(self._loader)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_engine"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._load(self._loader)


class Parser(Job[_native.Parser]):
    """Parses printed text, analysis tables or CoNLL-U into dependency trees. The options are those of `yojana parse`."""

    def __init__(
        self,
        rules: Rules | Pack = "sa-karaka",
        *,
        mode: str | None = None,
        best: int = 1,
        exact: bool = False,
        split: bool = True,
        confidence: bool = False,
    ) -> None:
        super().__init__(rules)
        self._mode, self._exact = mode, exact
        best = in_range("best", best, 1, MAX_BEST_PARSES)
        self._load(partial(_native.Parser, self.rules, mode, best, exact, split, confidence))

    def parse(self, source: Source, *, script: str | None = None, sentences: SentenceEnd = "line") -> Sentences:
        """The `best` parses of each sentence."""
        return Sentences(self.batch(source, script=script, sentences=sentences))

    def batch(
        self,
        source: Source,
        *,
        script: str | None = None,
        sentences: SentenceEnd = "line",
        threads: int | None = None,
        on_error: OnError = None,
    ) -> Iterator[Sentence]:
        """Streams the parses in input order. A sentence that cannot be read raises, or goes to `on_error`."""
        inputs = inputs_of(source, script, sentences)
        return (Sentence(tree) for tree in results_of(self._engine.start(thread_count(threads)), inputs, on_error))

    def prose_order(self, source: Source, *, script: str | None = None, sentences: SentenceEnd = "line") -> list[str]:
        """Each sentence with its words in prose order (anvaya)."""
        return list(results_of(self._engine.prose_order(), inputs_of(source, script, sentences)))


class Splitter(Job[_native.Splitter]):
    """Splits printed Sanskrit into its words, and compounds into their members."""

    def __init__(self, rules: Rules | Pack = "sa-lexicon", *, best: int = 1) -> None:
        super().__init__(rules)
        self._load(partial(_native.Splitter, self.rules, in_range("best", best, 1, MAX_BEST_LINES)))

    def split(self, source: Source, *, script: str | None = None) -> list[Split]:
        """The `best` splits of each line that has words."""
        return list(self.batch(source, script=script))

    def batch(
        self, source: Source, *, script: str | None = None, threads: int | None = None, on_error: OnError = None
    ) -> Iterator[Split]:
        """Streams the splits, as `Parser.batch` does."""
        lines = results_of(self._engine.start(thread_count(threads)), inputs_of(source, script), on_error)
        return (Split(*fields) for splits in lines for fields in splits)


class Analyzer(Job[_native.Analyzer]):
    """Gives every analysis of each word. Without `split`, each token is one word."""

    def __init__(self, rules: Rules | Pack = "sa-lexicon", *, split: bool = True) -> None:
        super().__init__(rules)
        self._load(partial(_native.Analyzer, self.rules, split))

    def analyze(self, source: Source, *, script: str | None = None) -> list[AnalyzedWord]:
        """All words in order, without punctuation."""
        return [word for line in self.batch(source, script=script) for word in line]

    def batch(
        self, source: Source, *, script: str | None = None, threads: int | None = None, on_error: OnError = None
    ) -> Iterator[list[AnalyzedWord]]:
        """Streams the words of each line, as `Parser.batch` does."""
        lines = results_of(self._engine.start(thread_count(threads)), inputs_of(source, script), on_error)
        return ([AnalyzedWord(form, tuple(Analysis(*it) for it in found)) for form, found in words] for words in lines)


class Compounder(Job[_native.Compounder]):
    """Splits, brackets, types and paraphrases compounds, one on each line."""

    def __init__(self, rules: Rules | Pack = "sa-samasa", *, best: int = 1, paraphrase: bool = False) -> None:
        super().__init__(rules)
        self._load(partial(_native.Compounder, self.rules, in_range("best", best, 1, MAX_BEST_LINES), paraphrase))

    def compound(self, source: Source, *, script: str | None = None) -> list[Compound]:
        """The `best` analyses of each line."""
        return list(self.batch(source, script=script))

    def batch(
        self, source: Source, *, script: str | None = None, threads: int | None = None, on_error: OnError = None
    ) -> Iterator[Compound]:
        """Streams the analyses, as `Parser.batch` does."""
        lines = results_of(self._engine.start(thread_count(threads)), inputs_of(source, script), on_error)
        return (
            Compound(line, text, cost, tuple(members), tuple(Bracket(*it) for it in brackets), tuple(steps))
            for analyses in lines
            for line, text, cost, members, brackets, steps in analyses
        )


class Converter(Job[_native.Converter]):
    """Converts phrase structure to dependencies, and back."""

    def __init__(self, rules: Rules | Pack = "sa-gillon") -> None:
        super().__init__(rules)
        self._load(partial(_native.Converter, self.rules))

    def convert(self, source: Source, *, script: str | None = None) -> Sentences:
        """A sentence for each bracketed tree."""
        return Sentences(self.batch(source, script=script))

    def batch(
        self, source: Source, *, script: str | None = None, threads: int | None = None, on_error: OnError = None
    ) -> Iterator[Sentence]:
        """Streams the sentences, as `Parser.batch` does."""
        trees = results_of(self._engine.start(thread_count(threads)), inputs_of(source, script), on_error)
        return (Sentence(tree) for tree in trees)

    def reverse(self, sentence: Sentence) -> str:
        """Phrase structure in brackets that converts back to the same heads."""
        return self._engine.reverse(sentence._tree)


class Projector(Job[_native.Projector]):
    """Parses sentences with the help of their parsed translations."""

    def __init__(self, rules: Rules | Pack = "en-hi", *, method: Literal["pdpa", "dpa"] = "pdpa") -> None:
        super().__init__(rules)
        self._method = method
        self._load(partial(_native.Projector, self.rules, method))

    def project(self, source: Item | Sentences, target: Item | Sentences, alignments: Item | None) -> Sentences:
        """Each sentence of `target` with its tree. `alignments` has a line such as `0-0 2-1` for each pair."""
        return Sentences(self.batch(source, target, alignments))

    def batch(
        self,
        source: Item | Sentences,
        target: Item | Sentences,
        alignments: Item | None,
        *,
        threads: int | None = None,
        on_error: OnError = None,
    ) -> Iterator[Sentence]:
        """Streams the sentences, as `Parser.batch` does."""
        links = None if alignments is None else input_of(alignments, "alignments")
        sides = input_of(source, "source"), input_of(target, "target")
        trees = results_of(self._engine.start(*sides, links, thread_count(threads)), iter(()), on_error)
        return (Sentence(tree) for tree in trees)


class Finder:
    """Searches annotated sentences with a condition as rules have them, in the names of the pack `rules`.

    `values`, such as `["dep.case", "head.lemma"]`, are noted of each match. With `parse`, sentences are parsed first.
    """

    def __init__(
        self,
        condition: str,
        rules: Rules | Pack = "ud-base",
        *,
        values: Sequence[str] = (),
        script: str | None = None,
        parse: bool = False,
    ) -> None:
        self.condition, self.rules = condition, rules.rules if isinstance(rules, Pack) else pack_name(rules)
        values = [values] if isinstance(values, str) else values
        self._engine = _native.Finder(condition, self.rules, values, script, parse)

    def find(self, source: Source) -> list[Match]:
        return list(self.batch(source))

    def batch(self, source: Source, *, threads: int | None = None, on_error: OnError = None) -> Iterator[Match]:
        """Streams the matches, as `Parser.batch` does."""
        return self._search(inputs_of(source), threads, on_error)

    def _search(self, inputs: Iterator[_native.Input], threads: int | None, on_error: OnError) -> Iterator[Match]:
        for file, line, tree, matches in results_of(self._engine.start(thread_count(threads)), inputs, on_error):
            sentence = Sentence(tree)
            words = sentence.words
            for word, head, first, last, label, values in matches:
                found, above = words[word - 1], words[head - 1] if head else None
                yield Match(found, above, words[first - 1 : last], label, tuple(values), sentence, file, line)

    def __repr__(self) -> str:
        return f"Finder({self.condition!r}, {self.rules!r})"
