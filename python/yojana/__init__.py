"""Yojana, a declarative rule engine for linguists.

>>> import yojana
>>> [sentence] = yojana.parse("rāmo vanamagacchat")
>>> sentence.words[1]
Word(2, 'vanam', head=3, relation='karma', rule='goal-of-motion')

An input is a `str` with the text itself, a `Path` of a file or a folder, a `Sentence`, or any iterable of these.
"""

from ._errors import Fault, InputError, PackError, UsageError, YojanaError, YojanaWarning
from ._functions import analyze, compound, convert, find, parse, project, read_conllu, split
from ._jobs import Analyzer, Compounder, Converter, Finder, Parser, Projector, Splitter
from ._native import VERSION as __version__
from ._pack import Check, Evaluation, Examples, Pack, Regression, Report, packs
from ._results import Analysis, AnalyzedWord, Bracket, Compound, Match, Member, Split, SplitWord
from ._sentence import Sentence, Sentences, Word

__all__ = [
    "Analysis",
    "AnalyzedWord",
    "Analyzer",
    "Bracket",
    "Check",
    "Compound",
    "Compounder",
    "Converter",
    "Evaluation",
    "Examples",
    "Fault",
    "Finder",
    "InputError",
    "Match",
    "Member",
    "Pack",
    "PackError",
    "Parser",
    "Projector",
    "Regression",
    "Report",
    "Sentence",
    "Sentences",
    "Split",
    "SplitWord",
    "Splitter",
    "UsageError",
    "Word",
    "YojanaError",
    "YojanaWarning",
    "__version__",
    "analyze",
    "compound",
    "convert",
    "find",
    "packs",
    "parse",
    "project",
    "read_conllu",
    "split",
]

# Tracebacks show the names by which the exceptions are caught.
for _exception in (InputError, PackError, UsageError, YojanaError, YojanaWarning):
    _exception.__module__ = __name__
