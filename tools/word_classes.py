#!/usr/bin/env python3
"""Compute the word classes of sa-karaka from the Digital Corpus of Sanskrit.

    tools/word_classes.py rules/sa-karaka dcs/train/classical-*

The corpus has no trees, so every class rests on what stands in the same line as a word.
The lists under words/ teach the classes of meaning, and outrank the result in the pack.
"""

import argparse
import lzma
import math
import random
import re
import subprocess
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

MEANINGS = ["animate", "time", "place", "quality", "body", "thing"]
GRADES = ["least", "low", "middle", "high", "most"]
# The share of a word's uses that have this case just before them, at which each grade ends.
GOVERNED = {
    "Gen": [0.02, 0.05, 0.09, 0.15],
    "Ins": [0.02, 0.05, 0.09, 0.16],
    "Loc": [0.02, 0.05, 0.09, 0.16],
}
FEWEST_USES = 8
SURE = 0.6

Vector = dict[str, float]
Model = dict[str, defaultdict[str, float]]


class Word(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: dict[str, str]

    @property
    def case(self) -> str:
        return self.feats.get("Case", "")


@dataclass
class Uses:
    """What the corpus shows of one stem or verb."""

    tally: Counter[str] = field(default_factory=Counter)
    company: Counter[str] = field(default_factory=Counter)


@cache
def features(cell: str) -> dict[str, str]:
    return dict(pair.split("=", 1) for pair in cell.split("|") if "=" in pair)


def lines(path: Path) -> Iterator[list[Word]]:
    line: list[Word] = []
    opener = lzma.open if path.suffix == ".xz" else open
    with opener(path, "rt", encoding="utf-8") as rows:
        for row in rows:
            cells = row.rstrip("\n").split("\t")
            if len(cells) == 10 and cells[0].isdigit():
                form = cells[9].partition("Unsandhied=")[2].partition("|")[0] or cells[1]
                line.append(Word(form, cells[2], cells[3], features(cells[5])))
            elif line and not cells[0]:
                yield line
                line = []
    if line:
        yield line


def stem_of(word: Word) -> str | None:
    """The stem as analyses spell it. The corpus files a participle under its verb."""
    if word.upos in ("NOUN", "ADJ"):
        return re.sub("ant$", "at", word.lemma)
    if word.upos == "VERB" and word.case:
        found = re.fullmatch("(.+?)(aḥ|am|āḥ|āni|ena|asya|aiḥ)", word.form)
        return found[1] + "a" if found else None
    return None


def count_line(line: list[Word], stems: dict[str, Uses], verbs: dict[str, Uses]) -> None:
    actions = [word for word in line if word.upos == "VERB" and word.case != "Cpd"]
    before = ""
    for place, word in enumerate(line):
        stem = stem_of(word)
        if stem and word.case == "Cpd":
            if place + 1 < len(line):
                stems[stem].company["before " + line[place + 1].lemma] += 1
        elif stem:
            uses = stems[stem]
            uses.tally["all"] += 1
            uses.tally[word.upos] += 1
            if before != word.case:
                uses.tally[before] += 1
            gender, number = word.feats.get("Gender"), word.feats.get("Number")
            uses.company.update((word.case, f"{gender}", f"{word.case} {number}"))
            if actions:
                uses.company[f"{word.case} {actions[-1].lemma}"] += 1
        if word.upos == "VERB" and word.case != "Cpd":
            count_verb(word, line, len(actions) == 1, verbs[word.lemma])
        if word.case != "Cpd":
            before = word.case


def count_verb(verb: Word, line: list[Word], alone: bool, uses: Uses) -> None:
    if not verb.case:
        uses.company[verb.form] += 1
    if not alone:
        return
    cases = {word.case for word in line if word.upos in ("NOUN", "PRON") and word.case != verb.case}
    uses.tally["all"] += 1
    uses.tally.update(cases - {"Acc"})
    if not verb.case and verb.feats.get("Voice") != "Pass":
        uses.tally["active"] += 1
        uses.tally["Acc"] += "Acc" in cases


def verb_names(verbs: dict[str, Uses], yojana: str) -> dict[str, Counter[str]]:
    """Pool the tallies under the lexicon's names, such as āṅ_gam, found by analysing each verb's commonest form."""
    forms = {
        uses.company.most_common(1)[0][0]: uses.tally
        for uses in verbs.values()
        if uses.company and uses.tally["all"] >= 3
    }
    command = [yojana, "analyze", "--script", "iast"]
    text = "\n".join(form for form in forms if form.isalpha())
    table = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stdout
    named: dict[str, Counter[str]] = defaultdict(Counter)
    for cells in (row.split("\t") for row in table.splitlines()):
        found = len(cells) > 2 and re.search(r"(?:^|/)([^/{(]+?)\d\{([^}]*)", cells[2])
        # A causative has other cases than its root.
        if found and cells[1] in forms and "ṇijanta" not in found[2]:
            named[found[1]] += forms[cells[1]]
    return named


def vector(stem: str, uses: Uses) -> Vector:
    shares = {name: math.sqrt(count / uses.tally["all"]) for name, count in uses.company.most_common(80)}
    return {name: min(share, 1.0) for name, share in shares.items()} | {"": 1.0, "-" + stem[-2:]: 0.5}


def chances(model: Model, seen: Vector) -> dict[str, float]:
    odds = {name: math.exp(sum(weights[key] * seen[key] for key in seen)) for name, weights in model.items()}
    total = sum(odds.values())
    return {name: odd / total for name, odd in odds.items()}


def fit(examples: list[tuple[Vector, str]]) -> Model:
    """Logistic regression, by stochastic gradient descent."""
    model: Model = {name: defaultdict(float) for name in MEANINGS}
    order = random.Random(1)
    for _ in range(12):
        for seen, right in order.sample(examples, len(examples)):
            for name, chance in chances(model, seen).items():
                step = 0.15 * ((name == right) - chance)
                for key, value in seen.items():
                    model[name][key] += step * value
    return model


def guess(model: Model, seen: Vector) -> str | None:
    name, chance = max(chances(model, seen).items(), key=lambda item: item[1])
    return name if chance >= SURE else None


def meanings(pack: Path, stems: dict[str, Uses]) -> dict[str, str]:
    nouns = {stem: vector(stem, uses) for stem, uses in stems.items() if use(uses.tally) in ("noun", "mostly_noun")}
    listed = {
        stem: name
        for name in MEANINGS
        for stem in re.sub("#.*", "", (pack / "words" / f"{name}.txt").read_text(encoding="utf-8")).split()
    }
    examples = [(nouns[stem], name) for stem, name in sorted(listed.items()) if stem in nouns]
    trial = fit([example for place, example in enumerate(examples) if place % 5])
    held_out = [guess(trial, seen) == right for seen, right in examples[::5] if guess(trial, seen)]
    print(f"meaning: of {len(examples[::5])} listed stems held out, {len(held_out)} guessed, {sum(held_out)} rightly")
    model = fit(examples)
    return {stem: name for stem, seen in nouns.items() if stem not in listed and (name := guess(model, seen))}


def use(tally: Counter[str]) -> str | None:
    if tally["all"] < 4:
        return None
    if tally["VERB"] > tally["all"] / 2:
        return "participle"
    names = ["adjective", "mostly_adjective", "mostly_noun", "noun"]
    return names[bisect([0.15, 0.5, 0.9], tally["NOUN"] / tally["all"])]


def graded(tallies: dict[str, Counter[str]], part: str, whole: str, ends: list[float]) -> dict[str, str]:
    return {
        word: GRADES[bisect(ends, tally[part] / tally[whole])]
        for word, tally in tallies.items()
        if tally[whole] >= FEWEST_USES
    }


def write(path: Path, about: str, values: dict[str, str]) -> None:
    head = f"# Written by tools/word_classes.py from the Digital Corpus of Sanskrit (CC BY 4.0).\n# {about}\n"
    rows = [f"{word}\t{value}\n" for word, value in sorted(values.items()) if word.replace("_", "").isalpha()]
    path.write_text(head + "".join(rows), encoding="utf-8")
    print(f"{path}: {len(rows)} words")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pack", type=Path)
    parser.add_argument("corpus", type=Path, nargs="+", help="CoNLL-U files, plain or .xz")
    parser.add_argument("--yojana", default="yojana", help="the command that analyses verb forms")
    args = parser.parse_args()

    stems: dict[str, Uses] = defaultdict(Uses)
    verbs: dict[str, Uses] = defaultdict(Uses)
    for path in sorted(args.corpus):
        for line in lines(path):
            count_line(line, stems, verbs)

    out = args.pack / "computed"
    tallies = {stem: uses.tally for stem, uses in stems.items()}
    parts = {stem: name for stem, tally in tallies.items() if (name := use(tally))}
    feminines = {stem[:-1] + "ā": name for stem, name in parts.items() if stem[-1] == "a" and "noun" not in name}
    write(out / "stem-use.txt", "A stem, and its part of speech.", feminines | parts)
    write(out / "stem-meaning.txt", "A noun, and the listed nouns it behaves like.", meanings(args.pack, stems))
    for case, ends in GOVERNED.items():
        about = f"A stem, and how often it follows a word with Case={case}."
        write(out / f"stem-after-{case.lower()}.txt", about, graded(tallies, case, "all", ends))

    named = verb_names(verbs, args.yojana)
    about = "A verb, and how often its line has a word with Case={}."
    write(out / "verb-with-acc.txt", about.format("Acc"), graded(named, "Acc", "active", [0.2, 0.35, 0.5, 0.7]))
    for case, ends in {"Abl": [0.03, 0.07, 0.12, 0.2], "Loc": [0.12, 0.2, 0.3, 0.42]}.items():
        write(out / f"verb-with-{case.lower()}.txt", about.format(case), graded(named, case, "all", ends))


if __name__ == "__main__":
    main()
