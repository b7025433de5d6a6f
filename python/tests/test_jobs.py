"""Each job gives what the command gives."""

import doctest
import json
import pickle
from pathlib import Path

import pytest

import yojana

VERSE = "वागर्थाविव सम्पृक्तौ वागर्थप्रतिपत्तये ।\nजगतः पितरौ वन्दे पार्वतीपरमेश्वरौ ॥"
GULLS = "(S (NP (NNS Gulls)) (VP (VBP sit) (PP (IN on) (NP (NNS walls)))))"


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, []),
        ({"best": 2, "mode": "verse"}, ["--best=2", "--mode=verse"]),
        ({"exact": True, "split": False, "confidence": True}, ["--exact", "--no-split", "--confidence"]),
    ],
)
def test_parse(run, options, flags):
    parses = yojana.Parser(**options).parse(VERSE, sentences="verse")
    assert parses.to_conllu() == run("parse", "--sentences=verse", "--text", VERSE, *flags)
    assert all(parse.root.form == "वन्दे" for parse in parses)


def test_a_path_and_an_open_file_are_read_as_the_command_reads_them(run, checkout):
    tables = checkout / "corpora/sa-minimal/rama.tsv"
    printed = run("parse", "--rules=sa-minimal", tables)
    assert yojana.parse(tables, rules="sa-minimal").to_conllu() == printed
    with tables.open(encoding="utf-8") as file:
        assert yojana.parse(file, rules="sa-minimal").to_conllu() == printed


def test_prose_order():
    assert yojana.Parser().prose_order("gacCati vanam rAmaH", script="slp1") == ["rAmaH vanam gacCati"]


def test_split_counts_characters(run):
    line = VERSE.split("\n")[0]
    splits = yojana.split(f"{line}\n\n# a comment", best=2)
    printed = json.loads(run("split", "--best=2", "--to=json", "--text", line))["splits"]
    assert [str(split) for split in splits] == [split["text"] for split in printed]
    members = [(it.form, it.start, it.end, it.junction) for word in splits[0].words for it in word.members]
    assert members == [
        (it["form"], it["start"], it["end"], it["junction"]) for word in printed[0]["words"] for it in word["members"]
    ]


def test_analyze(run):
    text = "rāmo vanamagacchat."
    rows = [row.split("\t") for row in run("analyze", "--text", text).splitlines()[1:4]]
    found = [[word.form, "/".join(it.tag for it in word.analyses)] for word in yojana.analyze(text)]
    assert found == [row[1:3] for row in rows]
    assert len(yojana.Analyzer(split=False).analyze(text)) == 2


def test_compound():
    [compound] = yojana.compound("राजपुरुषः", paraphrase=True)
    assert (str(compound), compound.members) == ("<राज-पुरुषः>T6", ("राज", "पुरुषः"))
    assert [(it.start, it.end, it.tag, it.head) for it in compound.brackets] == [(0, 2, "T6", 1)]
    assert compound.paraphrase == ("राज्ञः पुरुषः = राजपुरुषः",)


def test_convert_and_back(run):
    converter = yojana.Converter("en-ud")
    [sentence] = converter.convert(GULLS)
    assert sentence.to_conllu() == run("convert", "--rules=en-ud", "--text", GULLS)
    [again] = converter.convert(converter.reverse(sentence))
    assert [word.head for word in again] == [2, 0, 4, 2]


@pytest.mark.parametrize("pack", ["en-hi", "en-base"])
def test_project(run, checkout, pack):
    source, target, align = (checkout / "corpora" / pack / it for it in ["source.conllu", "target.conllu", "align.txt"])
    printed = run("project", "--rules", pack, "--source", source, "--target", target, "--align", align)
    assert yojana.project(source, target, align, rules=pack).to_conllu() == printed


def test_find_chooses_the_pack_by_the_input():
    [goal] = yojana.find("arc.relation = karma", yojana.parse("gacchāmi\nrāmaḥ vanam gacchati"), values=["dep.case"])
    assert (goal.word.form, goal.head.form, goal.values) == ("vanam", "gacchati", ("acc",))
    [phrase] = yojana.find("child.cat = PP", GULLS)
    assert [word.form for word in phrase.span] == ["on", "walls"]
    [subject] = yojana.find("arc.relation = nsubj", yojana.convert(GULLS, rules="en-ud"))
    assert subject.word.form == "Gulls"
    assert len(yojana.find("dep.case = acc", "rāmaḥ vanam gacchati", parse=True)) == 1


def test_results_and_jobs_can_be_pickled():
    results = [yojana.split(VERSE), yojana.analyze(VERSE), yojana.compound("rājapuruṣaḥ")]
    results.append(yojana.find("child.cat = PP", GULLS))
    assert pickle.loads(pickle.dumps(results)) == results
    assert len(pickle.loads(pickle.dumps(yojana.Parser(best=3))).parse("rāmaḥ vanam gacchati")) == 3


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_manual(checkout, page):
    text = (checkout / page).read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert tried > 0 and failed == 0


def test_the_example_in_the_docstring():
    assert tuple(doctest.testmod(yojana)) == (0, 3)


def test_the_package_is_the_installed_one_and_is_typed(run, checkout):
    package = Path(yojana.__file__).parent
    assert package != checkout / "python/yojana"
    assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
    assert run("--version") == f"yojana {yojana.__version__}\n"
