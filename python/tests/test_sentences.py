"""Sentences as data, in a notebook, and in other packages."""

import json
import pickle
from xml.etree import ElementTree

import conllu
import pytest
import udapi

import yojana

TEXT = "rāmo vanamagacchat ।"


@pytest.fixture
def sentence():
    return yojana.parse(TEXT)[0]


def test_attributes(sentence, run):
    forest = sentence.words[1]
    assert (forest.id, forest.lemma, forest.upos, forest.feats["Case"]) == (2, "vana", "NOUN", "Acc")
    assert sentence.head_of(forest) == sentence.root and sentence.head_of(sentence.root) is None
    assert [word.relation for word in sentence.dependents_of(sentence.root)] == ["kartā", "karma", "punct"]
    assert repr(sentence) == f"<Sentence {TEXT!r}: 4 words>"
    assert forest.to_conllu().startswith("2\tvanam\t")
    assert sentence.to_dict() == json.loads(run("parse", "--to=json", "--text", TEXT))
    assert [word.to_dict() for word in sentence] == sentence.to_dict()["words"]


@pytest.mark.parametrize("name", ["conllu", "table", "json", "tree", "svg", "dot"])
def test_each_format_is_a_whole_document(sentence, run, name):
    printed = run("parse", "--to", name, "--text", TEXT)
    if name == "svg":
        assert "karma" in "".join(ElementTree.fromstring(sentence.to_format(name)).itertext())
    else:
        assert sentence.to_format(name) == printed


def test_pickling_keeps_ranges_and_the_rules_that_conllu_does_not_name(sentence):
    english = yojana.convert("(S (NP (NNP Mary)) (VP (VBZ sleeps)))", rules="en-ud")
    [projected] = yojana.project(english, "Marie dort", "0-0 1-1", rules="en-fr")
    assert projected.words[0].rule and "2-3\tvanamagacchat" in sentence.to_conllu()
    for original in (sentence, projected):
        copy = pickle.loads(pickle.dumps(original))
        assert copy == original and copy.words == original.words
    assert sentence != projected
    assert list(yojana.read_conllu(sentence.to_conllu())) == [sentence]


def test_a_notebook_draws_text_as_text():
    sentences = yojana.convert("(S (NP (NN <b>&amp;)) (VP (VBP sit)))\n" * 22, rules="en-ud")
    drawing = ElementTree.fromstring(sentences[0]._repr_svg_())
    assert drawing.tag == "{http://www.w3.org/2000/svg}svg"
    assert "<b>&amp;" in [element.text for element in drawing.iter()]
    page = sentences._repr_html_()
    assert page.count("<svg") == 20 and "2 more" in page and "<b>" not in page


def test_conllu_loads_it(sentence):
    [tokens] = conllu.parse(sentence.to_conllu())
    assert tokens.metadata["text"] == TEXT
    assert [child.token["deprel"] for child in tokens.to_tree().children] == ["kartā", "karma", "punct"]


def test_udapi_loads_it(sentence):
    document = udapi.Document()
    document.from_conllu_string(sentence.to_conllu())
    [tree] = document.trees
    assert [(node.form, node.parent.ord, node.deprel) for node in tree.descendants] == [
        (word.form, word.head, word.relation) for word in sentence
    ]
    assert [token.form for token in tree.multiword_tokens] == ["vanamagacchat"]
