"""Bad input and broken packs raise typed exceptions with file and line."""

import pickle
import subprocess
from pathlib import Path

import pytest

import yojana

STORY = "rāmaḥ gacchati\nrāmaḥ fox\nsītā paṭhati\n"


def test_a_bad_sentence_raises_or_goes_to_on_error():
    Path("story.txt").write_text(STORY, encoding="utf-8")
    with pytest.raises(yojana.InputError, match="story.txt:2") as caught:
        yojana.parse(Path("story.txt"))
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line) == ("story.txt", 2) and "not Sanskrit" in error.message
    errors = []
    assert len(list(yojana.Parser().batch([STORY, Path("missing.txt")], on_error=errors.append))) == 2
    assert [(error.file, error.line) for error in errors] == [("text1", 2), ("missing.txt", None)]


def test_a_broken_pack_names_every_fault():
    mine = yojana.Pack("sa-minimal").copy_to("mine", extend=True)
    rule = "[[arc]]\nid = '{}'\nrelation = 'karma'\nwhen = '{}'\n"
    Path("mine/more.toml").write_text(rule.format("a", "dep.cas = nom") + rule.format("b", "dep.case = nomm"))
    for load in (lambda: yojana.Parser(Path("mine")), mine.check):
        with pytest.raises(yojana.PackError, match="did you mean") as caught:
            load()
        assert Path(caught.value.file).name == "more.toml" and caught.value.line == 4
        assert [fault.line for fault in pickle.loads(pickle.dumps(caught.value)).faults] == [4, 8]


def test_a_broken_lexicon_is_the_packs_fault_though_it_is_loaded_late():
    yojana.Pack("sa-lexicon").copy_to("rules/sa-lexicon", extend=True)
    yojana.Pack("sa-karaka").copy_to("rules/mine")
    Path("rules/sa-lexicon/more.toml").write_text("[[junction]]\nid = 3\n")
    with pytest.raises(yojana.PackError, match="more.toml:"):
        yojana.parse("rāmaḥ gacchati", rules="mine")


def test_a_wrong_condition_is_marked():
    with pytest.raises(yojana.PackError, match="condition:1"):
        yojana.Finder("dep.cas = nom")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: yojana.Parser("sa-karak"), "did you mean `sa-karaka`"),
        (lambda: yojana.Parser(Path("sa-karaka")), "no rule pack"),
        (lambda: yojana.Parser("en-ud"), "convert pack"),
        (lambda: yojana.Parser(mode="song"), "no mode"),
        (lambda: yojana.Parser(best=-1), "best"),
        (lambda: yojana.parse("a", script="klingon"), "slp1"),
        (lambda: yojana.Splitter().batch("a", threads=0), "threads"),
        (lambda: yojana.Parser().tune("a"), "built in"),
        (lambda: yojana.Parser().explain([]), "no input"),
        (lambda: yojana.Parser().explain(["rāmaḥ", Path("a.txt")]), "not both"),
    ],
)
def test_a_wrong_request(call, cause):
    with pytest.raises(yojana.UsageError, match=cause):
        call()


@pytest.mark.parametrize("source", [b"bytes", None, [1]])
def test_a_wrong_type(source):
    with pytest.raises(TypeError, match="an input is a str"):
        yojana.parse(source)


def test_ascii_is_never_guessed():
    with pytest.raises(yojana.InputError, match="script="):
        yojana.split("rAmo vanam")


@pytest.mark.parametrize("job", [yojana.parse, yojana.split, yojana.analyze, yojana.compound, yojana.convert])
@pytest.mark.parametrize("text", ["rā\ud800maḥ", "[S " * 100_000, "ā" * 100_000], ids=["surrogate", "deep", "long"])
def test_nothing_aborts(job, text):
    with pytest.raises(yojana.InputError) as caught:
        job(text)
    assert caught.value.line == 1


def test_a_warning_has_its_place_and_blames_the_caller():
    Path("texts").mkdir()
    Path("texts/picture.png").touch()
    with pytest.warns(yojana.YojanaWarning, match="picture.png") as caught:
        assert yojana.parse(Path("texts")) == []
    assert caught[0].filename == __file__


def test_the_command_keeps_its_exit_statuses(command):
    for arguments, status in [(["parse", "--text", "rāmaḥ fox"], 1), (["parse", "--no-such-flag"], 2), (["-h"], 0)]:
        assert subprocess.run([command, *arguments], capture_output=True, check=False).returncode == status
