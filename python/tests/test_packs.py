"""Checking, testing, explaining, scoring and tuning."""

import json
from pathlib import Path

import pytest

import yojana

HEADER = "index\tword\tmorph_analysis\tmorph_in_context\tkaaraka_sambandha\n"
VANAM = "1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\tvana.n.sg.{case}\t{relation},2\n2\tyāti\tyā.3.sg\tyā.3.sg\t-\n"


def table(relation):
    return HEADER + VANAM.format(case={"kartā": "nom", "karma": "acc"}[relation], relation=relation)


@pytest.fixture
def mine():
    yojana.Pack("sa-minimal").copy_to("mine")
    return yojana.Pack("mine")


def test_the_built_in_packs(run):
    assert [[it.name, it.job] for it in yojana.packs()] == [line.split()[:2] for line in run("packs").splitlines()]


def test_reports_are_the_commands(run, mine):
    text = table("karma")
    assert mine.check().report == run("check", "mine")
    assert mine.explain(text) == run("explain", "--rules=mine", "--text", text)
    assert mine.explain(text, why_not="1,root") == run("explain", "--rules=mine", "--why-not=1,root", "--text", text)
    assert mine.coverage(text) == run("coverage", "--rules=mine", "--text", text)
    assert mine.diff("sa-minimal", text) == run("diff", "mine", "sa-minimal", "--text", text)
    printed = json.loads(run("eval", "--rules=mine", "--to=json", "mine/corpus"))
    assert mine.evaluate(Path("mine/corpus")).scores == printed["scores"]


def test_a_parser_explains_the_parse_that_it_gives():
    text, costs = "gṛham rāmasya paśyati sundaram sītā", set()
    for mode in ("prose", "verse"):
        parser = yojana.Parser(mode=mode)
        cost = float(parser.parse(text)[0].comments["cost"])
        assert float(parser.explain(text).split()[-1]) == pytest.approx(cost, abs=0.05)
        costs.add(cost)
    assert len(costs) == 2


def test_a_new_input_fails_the_test_until_it_is_accepted(mine):
    assert mine.test().is_passed
    Path("mine/corpus/new.tsv").write_text(table("karma").replace("vana", "jala"), encoding="utf-8")
    failed = mine.test()
    assert (failed.is_passed, failed.changed) == (False, 1) and "new: jalam yāti" in failed.report
    assert mine.test(accept=True).is_passed and mine.test().changed == 0
    with pytest.raises(yojana.UsageError, match="built in"):
        yojana.Pack("sa-minimal").test(accept=True)


def test_a_parser_takes_up_the_weights_that_it_tunes(mine):
    Path("mine/templates.toml").write_text('[templates]\nby-lemma = "arc.relation, dep.lemma"\n')
    parser = yojana.Parser(mine)
    other = {"kartā": "karma", "karma": "kartā"}[parser.parse(table("karma"))[0].words[0].relation]
    gold = [table(other)] * 20
    assert parser.evaluate(gold).scores["LAS, fine tags"] < 100
    parser.tune(gold, epochs=10)
    assert parser.evaluate(gold).scores["LAS, fine tags"] == 100
    assert parser.parse(table("karma"))[0].words[0].relation == other


def test_gold_that_cannot_be_read_leaves_the_pack_as_it_is(mine):
    gold = [Path("mine/corpus"), Path("missing.tsv")]
    with pytest.raises(yojana.InputError, match="missing.tsv"):
        mine.tune(gold)
    assert not Path("mine/weights.tsv").exists()
    mine.tune(gold, on_error=lambda _: None)
    assert Path("mine/weights.tsv").exists()
