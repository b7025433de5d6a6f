"""Sentences with their dependency trees."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from . import _native

Format = Literal["conllu", "table", "json", "tree", "svg", "dot"]

# A notebook would stall on the drawings of a corpus.
DRAWN_SENTENCES = 20


@dataclass(frozen=True, repr=False)
class Word:
    """One syntactic word, with the columns of CoNLL-U. An empty column is None."""

    id: int
    """Its number in the sentence, from 1."""
    form: str
    lemma: str | None
    upos: str | None
    xpos: str | None
    """Its tag in the pack's own notation."""
    feats: dict[str, str] = field(hash=False)
    head: int | None
    """The id of its head. The root has 0."""
    relation: str | None
    rule: str | None
    """The id of the rule that made the arc to the head."""
    misc: dict[str, str | bool] = field(hash=False)
    _row: str

    @property
    def is_guessed(self) -> bool:
        """Whether no word list has it, so that its analysis is a guess."""
        return self.misc.get("Guessed") == "Yes"

    def to_conllu(self) -> str:
        """Its row, without a line break."""
        return self._row

    def to_dict(self) -> dict[str, Any]:
        fields = {name: value for name, value in vars(self).items() if name != "_row"}
        return fields | {"feats": dict(self.feats), "misc": dict(self.misc)}

    def __repr__(self) -> str:
        return f"Word({self.id}, {self.form!r}, head={self.head}, relation={self.relation!r}, rule={self.rule!r})"


class Sentence:
    """A sentence with its tree. It iterates over its words, prints as a tree, and in a notebook draws itself."""

    def __init__(self, tree: _native.Tree) -> None:
        self._tree = tree

    # Words are made when they are asked for, so that a batch that is only written out does not pay for them.
    @cached_property
    def words(self) -> tuple[Word, ...]:
        """Word number `n` is `words[n - 1]`."""
        rows = (row for row in self.to_conllu().split("\n") if row.partition("\t")[0].isdigit())
        words = self.to_dict()["words"]
        for word in words:
            word.pop("margin", None)
        return tuple(Word(**word, _row=row) for word, row in zip(words, rows, strict=True))

    @cached_property
    def comments(self) -> dict[str, str]:
        """Such as `sent_id`, `text` and `cost`, and `partial` where the rules allow no full tree."""
        return dict(self.to_dict()["comments"])

    @property
    def text(self) -> str:
        return self.comments.get("text") or " ".join(word.form for word in self)

    @property
    def root(self) -> Word | None:
        """None only in a sentence that was read without its tree."""
        return next((word for word in self if word.head == 0), None)

    def head_of(self, word: Word) -> Word | None:
        return self.words[word.head - 1] if word.head else None

    def dependents_of(self, word: Word) -> list[Word]:
        return [other for other in self if other.head == word.id]

    def to_conllu(self) -> str:
        """With the blank line that ends a sentence."""
        return self._tree.write("conllu")

    def to_dict(self) -> dict[str, Any]:
        """As `--to json` prints it."""
        described: dict[str, Any] = json.loads(self._tree.write("json"))
        return described

    def to_format(self, format: Format) -> str:
        """As `--to` prints it."""
        return self._tree.write(format)

    def __iter__(self) -> Iterator[Word]:
        return iter(self.words)

    def __len__(self) -> int:
        return len(self.words)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sentence) and self._stored() == other._stored()

    def __hash__(self) -> int:
        return hash(self.to_conllu())

    def __repr__(self) -> str:
        return f"<Sentence {self.text!r}: {len(self)} {'word' if len(self) == 1 else 'words'}>"

    def __str__(self) -> str:
        return self._tree.write("tree").rstrip("\n")

    def _repr_svg_(self) -> str:
        return self._tree.write("svg")

    def _stored(self) -> tuple[str, list[str | None]]:
        return self.to_conllu(), self._tree.rules()

    def __reduce__(self) -> tuple[Callable[..., "Sentence"], tuple[object, ...]]:
        return restore, self._stored()


def restore(conllu: str, rules: list[str | None]) -> Sentence:
    """Pickles name this function, so it keeps its name and its place."""
    return Sentence(_native.Tree(conllu, rules))


class Sentences(list[Sentence]):
    """A list of sentences. In a notebook it draws the first of them."""

    def to_conllu(self) -> str:
        return "".join(sentence.to_conllu() for sentence in self)

    def _repr_html_(self) -> str:
        drawings = (f'<div style="overflow-x: auto">{it.to_format("svg")}</div>' for it in self[:DRAWN_SENTENCES])
        more = len(self) - DRAWN_SENTENCES
        return "".join(drawings) + (f"<p>and {more} more</p>" if more > 0 else "") or "<p>no sentences</p>"
