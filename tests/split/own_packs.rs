//! A user's lexicon and sandhi, and fitting the splitter.

use crate::common::Scratch;

fn with_own_pack(settings: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mine/pack.toml", format!("format = 1\njob = \"morphology\"\nextends = \"sa-lexicon\"\n{settings}"));
    scratch
}

#[test]
fn a_new_stem_is_found_at_once() {
    let (scratch, split) = (with_own_pack(""), ["split", "--rules", "mine", "--text", "sa dūravāṇyāvadat"]);
    assert!(!scratch.run(&split).ok().contains("dūravāṇyā "));
    scratch.write("mine/words/stems.txt", "dūravāṇī strī\n");
    assert_eq!(scratch.run(&split).ok(), "sa dūravāṇyā avadat\n");
}

#[test]
fn a_junction_and_a_final_of_ones_own_are_undone() {
    let scratch = with_own_pack(
        "[[junction]]\nid = \"glide\"\njoins = [\"ā + e = āye\"]\n[[final]]\nid = \"echo\"\nundo = [\"aha = aḥ\"]\n",
    );
    let out = scratch.run(&["split", "--rules", "mine", "--text", "tathāyeva gacchati nṛpaha"]).ok();
    assert_eq!(out, "tathā eva gacchati nṛpaḥ\n");
}

#[test]
fn one_table_serves_lines_and_compounds() {
    let scratch = with_own_pack("disable = [\"guna\"]\n");
    scratch
        .write("joiner/pack.toml", "format = 1\njob = \"compound\"\nextends = \"sa-samasa\"\ndisable = [\"guna\"]\n");
    assert!(scratch.run(&["split", "--script", "iast", "--text", "tatheti"]).ok().contains(" iti"));
    assert!(!scratch.run(&["split", "--rules", "mine", "--script", "iast", "--text", "tatheti"]).ok().contains(" iti"));
    assert!(!scratch.run(&["compound", "--rules", "joiner", "--text", "nīlotpalam"]).ok().contains("utpala"));
}

#[test]
fn the_examples_of_the_table_hold_and_a_wrong_one_is_named() {
    assert_eq!(Scratch::new().run(&["check", "sa-sandhi"]).err, "");
    let scratch =
        with_own_pack("[[junction]]\nid = \"x\"\njoins = [\"ai + ai = ai\"]\nexamples = [\"vai aiti => vaiaiti\"]\n");
    assert!(scratch.run(&["check", "mine"]).err.contains("an example of `x` gives `vaiti`"));
}

/// A printed line with its words, each as `plain form/lemma/FEATS`.
fn annotated(text: &str, words: &str) -> String {
    let row = |(id, word): (usize, &str)| {
        let [form, lemma, feats] = word.split('/').collect::<Vec<_>>()[..] else { return String::new() };
        format!("{id}\t{form}\t{lemma}\t_\t_\t{feats}\t_\t_\t_\tUnsandhied={form}\n")
    };
    format!("# text = {text}\n{}\n", (1..).zip(words.split(' ')).map(row).collect::<String>())
}

#[test]
fn tune_learns_words_verbs_and_odd_forms_from_a_corpus_and_eval_scores_them() {
    let (noun, verb) = ("Case=Nom|Gender=Masc|Number=Sing", "Tense=Pres|Mood=Ind|Person=3|Number=Sing");
    let corpus = annotated("ḍittho'pi jhaṭāyate", &format!("ḍitthaḥ/ḍittha/{noun} api/api/_ jhaṭāyate/jhaṭāy/{verb}"))
        + &annotated("ḍitthāsaśca", "ḍitthāsaḥ/ḍittha/Case=Nom|Gender=Masc|Number=Plur ca/ca/_");
    let scratch = with_own_pack("");
    scratch.write("corpus.conllu", corpus.repeat(12));
    let split = ["split", "--rules", "mine", "--text", "ḍittho'pi jhaṭāyase"];
    assert!(scratch.run(&split).ok().contains('*'));
    scratch.run(&["tune", "--fresh", "--rules", "mine", "corpus.conllu"]).ok();
    assert_eq!(scratch.run(&split).ok(), "ḍitthaḥ api jhaṭāyase\n");
    assert!(scratch.read("mine/computed/irregular.txt").contains("ḍitthāsaḥ\tḍittha{puṃ;1;bahu}\t12\n"));
    scratch.write("wrong.conllu", corpus.replace("=ca\n", "=cā\n"));
    let report = scratch.run(&["eval", "--rules", "mine", "wrong.conllu"]).ok();
    assert!(report.contains("\n2\t50.0\t50.0\t"), "{report}");
}
