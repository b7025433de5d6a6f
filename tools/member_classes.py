#!/usr/bin/env python3
"""Compute what sa-samasa knows of stems from the Digital Corpus of Sanskrit. It needs numpy and scipy.

    tools/member_classes.py rules/sa-samasa dcs/train/classical-*

The corpus has the members of compounds, but neither brackets nor types. Stems that keep the same company are put
into one class, so that a weight learnt from one of them reaches the others.
"""

import argparse
import re
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy  # type: ignore
from scipy import sparse  # type: ignore
from scipy.sparse.linalg import svds  # type: ignore
from word_classes import GRADES, Uses, Word, lines, stem_of, use

FEWEST_USES = 4
DIMENSIONS = 80
# What a stem's cases, genders and numbers count for beside its company.
GRAMMAR_WEIGHT = 0.8
GENDERS = ["Masc", "Fem", "Neut"]
CASES = ["Nom", "Acc", "Ins", "Dat", "Abl", "Gen", "Loc", "Voc"]
GRAMMAR = [*GENDERS, "NOUN", "ADJ", "VERB", "Cpd", "last", "Dual", "Plur", *CASES]
NASALS = {"[kg]": "ṅ", "[cj]": "ñ", "[ṭḍ]": "ṇ", "[tdn]": "n", "[pbm]": "m"}

Matrix = Any


def member_of(word: Word) -> str:
    if word.upos == "VERB" and word.case == "Cpd":
        return word.form
    return stem_of(word) or word.lemma


def count(corpus: Iterable[list[Word]]) -> dict[str, Uses]:
    stems: dict[str, Uses] = defaultdict(Uses)
    for line in corpus:
        names = [member_of(word) for word in line]
        joins = [word.case == "Cpd" for word in line[:-1]] + [False]
        verb = next((word.lemma for word in reversed(line) if word.upos == "VERB" and not word.case), None)
        for at, word in enumerate(line):
            if not word.case or (word.upos == "VERB" and names[at] == word.lemma):
                continue
            uses, is_joined = stems[names[at]], at > 0 and joins[at - 1]
            gender, number = word.feats.get("Gender", ""), word.feats.get("Number", "")
            uses.tally.update(("all", word.upos, word.case, gender, number))
            company = names[max(at - 2, 0) : at] + names[at + 1 : at + 3]
            if joins[at]:
                company.append("before " + names[at + 1])
            elif verb:
                company.append(f"{word.case} {verb}")
            if is_joined:
                company.append("after " + names[at - 1])
            if is_joined and not joins[at]:
                uses.tally.update(("last", "last " + gender))
            uses.company.update(company)
    return {stem: uses for stem, uses in sorted(stems.items()) if uses.tally["all"] >= FEWEST_USES}


def unit(rows: Matrix) -> Matrix:
    return rows / numpy.maximum(numpy.linalg.norm(rows, axis=1, keepdims=True), 1e-9)


def vectors(stems: dict[str, Uses]) -> Matrix:
    """A row for each stem: its positive mutual information with its company, reduced, and then its grammar."""
    spread = Counter(name for uses in stems.values() for name in uses.company)
    columns = {name: at for at, name in enumerate(name for name, users in spread.items() if users >= 8)}
    cells = [
        (row, columns[name], times)
        for row, uses in enumerate(stems.values())
        for name, times in uses.company.items()
        if name in columns
    ]
    row, column, seen = numpy.array(cells).T
    chances = numpy.bincount(column, seen) ** 0.75
    information = numpy.log(seen / numpy.bincount(row, seen)[row] / (chances / chances.sum())[column]).clip(0)
    information /= numpy.sqrt(numpy.bincount(row, information**2))[row].clip(1e-9) ** 0.5
    matrix = sparse.csr_matrix((information, (row, column)), (len(stems), len(columns)), numpy.float32)
    reduced, sizes, _ = svds(matrix, DIMENSIONS, random_state=1)
    company = unit(reduced * numpy.sqrt(sizes))
    grammar = numpy.sqrt([[uses.tally[name] / uses.tally["all"] for name in GRAMMAR] for uses in stems.values()])
    parts = [unit(company - company.mean(0)), GRAMMAR_WEIGHT * (grammar - grammar.mean(0))]
    return unit(numpy.hstack(parts)).astype(numpy.float32)


def clusters(stems: dict[str, Uses], rows: Matrix, number: int) -> dict[str, str]:
    """K-means, in which common stems count for more. Each class is named after its commonest stem."""
    uses = numpy.array([uses.tally["all"] for uses in stems.values()])
    weights = numpy.sqrt(uses.clip(0, 1000))
    centres = rows[numpy.random.default_rng(1).choice(len(rows), number, False, weights / weights.sum())]
    for _ in range(25):
        nearest = (rows @ centres.T).argmax(1)
        sums = sparse.csr_matrix((weights, (nearest, range(len(rows)))), (number, len(rows)), numpy.float32) @ rows
        centres = unit(sums)
    names = {nearest[at]: stem for _, at, stem in sorted(zip(uses, range(len(rows)), stems))}
    return {stem: names[at] for stem, at in zip(stems, nearest)}


def other_gender(tally: Counter[str]) -> str | None:
    """How often a noun ends a compound in another gender than it has by itself, as a bahuvrīhi does."""
    if tally["last"] < FEWEST_USES or use(tally) not in ("noun", "mostly_noun"):
        return None
    own = max(GENDERS, key=lambda gender: (tally[gender] - tally["last " + gender], tally[gender]))
    return GRADES[bisect([0.02, 0.1, 0.25, 0.5], 1 - tally["last " + own] / tally["last"])]


def write(path: Path, about: str, values: dict[str, str]) -> None:
    head = f"# Written by tools/member_classes.py from the Digital Corpus of Sanskrit (CC BY 4.0).\n# {about}\n"
    path.parent.mkdir(exist_ok=True)
    path.write_text(head + "".join(f"{stem}\t{value}\n" for stem, value in sorted(values.items())), encoding="utf-8")


def respelt(stem: str) -> str:
    """As the lexicon spells it: saṅkhyā for saṃkhyā."""
    for stops, nasal in NASALS.items() if "ṃ" in stem else ():
        stem = re.sub(f"ṃ(?={stops})", nasal, stem)
    return stem


def write_all(pack: Path, stems: dict[str, Uses], rows: Matrix) -> None:
    uses = {stem: name for stem, it in stems.items() if (name := use(it.tally))}
    genders = {stem: grade for stem, it in stems.items() if (grade := other_gender(it.tally))}
    tables = [
        ("use", "its part of speech", uses),
        ("broad-class", "the commonest stem of its broad class", clusters(stems, rows, 40)),
        ("narrow-class", "the commonest stem of its narrow class", clusters(stems, rows, 240)),
        ("other-gender", "how often it ends a compound in another gender than its own", genders),
    ]
    for name, about, values in tables:
        adjectives = [stem for stem in values if stem.endswith("a") and "noun" not in uses[stem]]
        feminines = {stem[:-1] + "ā": values[stem] for stem in adjectives}
        spelt = {respelt(stem): value for stem, value in (feminines | values).items() if stem.isalpha()}
        write(pack / "computed" / f"{name}.txt", f"A stem, and {about}.", spelt)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pack", type=Path)
    parser.add_argument("corpus", type=Path, nargs="+", help="CoNLL-U files, plain or .xz")
    args = parser.parse_args()
    stems = count(line for path in sorted(args.corpus) for line in lines(path))
    write_all(args.pack, stems, vectors(stems))


if __name__ == "__main__":
    main()
