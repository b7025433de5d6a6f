"""What the jobs give that make no dependency tree."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ._sentence import Sentence, Word


@dataclass(frozen=True, slots=True)
class Member:
    """A member of a compound, or all of a simple word."""

    form: str
    start: int
    end: int
    """It is `line[start:end]`. A letter that sandhi has made of two belongs to both its members."""
    is_guessed: bool
    junction: str | None
    """The id of the sandhi rule between it and what follows."""


@dataclass(frozen=True, slots=True)
class SplitWord:
    """A word of a line as in pause. A compound is one word, with hyphens between its members."""

    form: str
    members: tuple[Member, ...]


@dataclass(frozen=True)
class Split:
    """One way to read a line. It prints as its `text`: the words apart, with `*` before what is guessed."""

    line: str
    text: str
    cost: float = field(repr=False)
    """The lower, the likelier. It compares only splits of one line."""
    _words: list[Any] = field(repr=False, hash=False)

    # Made when they are asked for, since that takes a good part of the time of splitting.
    @cached_property
    def words(self) -> tuple[SplitWord, ...]:
        return tuple(SplitWord(form, tuple(Member(*it) for it in members)) for form, members in self._words)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Analysis:
    """One way to understand a word."""

    tag: str
    """The lemma and its features in IAST: `rāma{puṃ;1;eka}`."""
    share: float
    """How likely it is among the analyses of its form, from 0 to 1."""
    is_guessed: bool


@dataclass(frozen=True, slots=True)
class AnalyzedWord:
    """A word with all its analyses, the likeliest first."""

    form: str
    analyses: tuple[Analysis, ...]


@dataclass(frozen=True, slots=True)
class Bracket:
    """The group `members[start:end]` of a compound."""

    start: int
    end: int
    tag: str | None
    """Its type, such as `T6`."""
    head: int
    """The place of its head among the compound's members."""
    rule: str | None


@dataclass(frozen=True, slots=True)
class Compound:
    """One analysis of a compound. It prints as its `text`, such as `<<a-b>T6-c>K1`."""

    line: str
    text: str
    cost: float = field(repr=False)
    members: tuple[str, ...] = field(repr=False)
    brackets: tuple[Bracket, ...] = field(repr=False)
    """Each comes after those inside it."""
    paraphrase: tuple[str, ...] = field(repr=False)
    """Its steps from the inside out, if they were asked for."""

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Match:
    """A place where a condition holds."""

    word: Word
    """The word that was found, or the one that heads the phrase."""
    head: Word | None
    span: tuple[Word, ...] = field(repr=False)
    """The words of the phrase, or the word alone."""
    label: str
    """The word's relation, or the phrase's label."""
    values: tuple[str, ...]
    """Those that were asked for. One that is missing is `_`."""
    sentence: Sentence = field(repr=False)
    file: str = field(repr=False)
    line: int = field(repr=False)
    """The line on which the sentence starts."""
