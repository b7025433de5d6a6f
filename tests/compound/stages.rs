//! The four stages, with the built-in pack.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use yojana::Script::{self, Iast};
use yojana::compound::Compounder;

static PACK: LazyLock<Compounder> = LazyLock::new(|| Compounder::load("sa-samasa").unwrap());

fn best(line: &str) -> String {
    PACK.analyze(line, Iast).unwrap().to_string()
}

fn paraphrase(line: &str) -> Vec<String> {
    PACK.paraphrase(&PACK.analyze(line, Iast).unwrap(), Iast).unwrap()
}

#[test]
fn a_written_compound_is_split_and_a_simple_word_is_not() {
    let split = |word| PACK.analyze(word, Iast).unwrap().members.join("-");
    assert_eq!(split("sumitrānandavardhanaḥ"), "sumitrā-ānanda-vardhanaḥ");
    assert_eq!(split("candrodayakāle"), "candra-udaya-kāle");
    assert_eq!(split("vāgīśvarapūjā"), "vāk-īśvara-pūjā");
    assert_eq!(split("rāmaḥ"), "rāmaḥ");
}

#[test]
fn what_the_line_gives_is_kept() {
    for line in ["<rāja-<putra-gṛham>K5>Bs2", "<rāja-putra-gṛham>T4", "<<pīta-ambaraḥ>K1>Bs6", "<a-putraḥ>T6"]
    {
        assert_eq!(best(line), line);
    }
    assert_eq!(crate::untyped(&best("rāja-<putra-gṛham>")), "<rāja-<putra-gṛham>>");
    assert_eq!(best("<<pīta-ambara>BS6-devaḥ>k1"), "<<pīta-ambara>Bs6-devaḥ>K1");
    assert_eq!(PACK.analyze("rājaputra-gṛham", Iast).unwrap().members, ["rājaputra", "gṛham"]);
}

#[test]
fn rules_decide_what_grammar_decides() {
    assert_eq!(best("phala-an-icchā"), "<phala-<an-icchā>Tn>T6");
    assert_eq!(best("kāma-krodha-ādayaḥ"), "<<kāma-krodha>Di-ādayaḥ>Bs6");
    assert_eq!(best("sa-parivāraḥ"), "<sa-parivāraḥ>BvS");
    assert_eq!(best("vāta-pitta-kaphāḥ"), "<vāta-pitta-kaphāḥ>Di");
}

#[test]
fn a_paraphrase_goes_from_the_inside_out() {
    let steps = ["sumitrāyāḥ ānandaḥ = sumitrānandaḥ", "sumitrānandasya vardhanaḥ = sumitrānandavardhanaḥ"];
    assert_eq!(paraphrase("<<sumitrā-ānanda>T6-vardhanaḥ>T6"), steps);
    let steps = ["rāmaḥ ca lakṣmaṇaḥ ca = rāmalakṣmaṇau", "rāmalakṣmaṇayoḥ gṛhe = rāmalakṣmaṇagṛhe"];
    assert_eq!(paraphrase("<<rāma-lakṣmaṇa>Di-gṛhe>T6"), steps);
    assert_eq!(paraphrase("<mahat-bāhum>Bs6"), ["mahān bāhuḥ yasya tam = mahābāhum"]);
}

#[test]
fn the_best_analyses_differ_and_are_in_order() {
    for line in ["rāja-putra-gṛham", "rājaputragṛham"] {
        let all = PACK.best(line, Iast, 20).unwrap();
        assert_eq!(all.iter().map(ToString::to_string).collect::<std::collections::HashSet<_>>().len(), 20);
        assert!(all.is_sorted_by(|a, b| a.cost <= b.cost));
        assert_eq!(all[0].to_string(), best(line));
    }
}

#[test]
fn a_compound_of_100_members_gets_one_whole_analysis() {
    let members: Vec<_> = ["rāja", "putra", "a", "jñāna", "ādi"].into_iter().cycle().take(100).collect();
    let compound = PACK.analyze(&members.join("-"), Iast).unwrap();
    assert_eq!(compound.members, members);
    assert_eq!(compound.brackets.last().unwrap().members, 0..100);
    assert_eq!(best(&compound.to_string()), compound.to_string());
}

#[rustfmt::skip]
const MEMBERS: [&str; 16] = [
    "deva", "ānanda", "indra", "ṛṣi", "nadī", "guru", "pitṛ", "jagat", "vāk", "manas", "chāyā", "aśva", "hita", "śiva",
    "oṣadhi", "sam",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 100, ..ProptestConfig::default() })]

    #[test]
    fn joining_the_members_gives_the_input_back(members in prop::collection::vec(prop::sample::select(&MEMBERS[..]), 2..5)) {
        let word = PACK.join(&members.into_iter().map(str::to_owned).collect::<Vec<_>>(), Iast).unwrap();
        let analyses = PACK.best(&word, Iast, 5).unwrap();
        prop_assert!(analyses.iter().any(|analysis| analysis.members.len() > 1));
        for analysis in analyses {
            prop_assert_eq!(&PACK.join(&analysis.members, Iast).unwrap(), &word);
        }
    }

    #[test]
    fn any_run_of_sounds_joins_back(word in "[aAiufeokgcCtdnmyrvSsMH']{1,16}") {
        let members = PACK.analyze(&word, Script::Slp1).unwrap().members;
        prop_assert_eq!(PACK.join(&members, Script::Slp1).unwrap(), word);
    }

    #[test]
    fn any_line_is_analysed_and_paraphrased_or_refused(line in "(<{0,2}(a|deva|राम|ādi|x1|ṃ)(>(T6|Di|A1|d|Z)?){0,2}-){0,4}(devaḥ|m)(>(K1)?){0,2}") {
        if let Ok(analysis) = PACK.analyze(&line, Iast) {
            prop_assert_eq!(analysis.members.len(), line.split('-').count());
            prop_assert!(PACK.paraphrase(&analysis, Iast).is_ok());
        }
    }
}

#[test]
fn the_quick_search_finds_what_the_exact_one_does() {
    let corpus = std::fs::read_to_string(crate::common::project_file("corpora/sa-samasa/compounds.tsv")).unwrap();
    let written = corpus.lines().filter_map(|line| Some(line.split_once('\t')?.0));
    // No list has the first member of one, the last of the next, or the participle of the third.
    let unlisted = ["jhaṭhuṅgaputraḥ", "mahārājajhaṭhuṅgena", "pratisamarpitadhanaḥ"];
    let (scratch, input) = (crate::common::Scratch::new(), written.chain(unlisted).collect::<Vec<_>>().join("\n"));
    let quick = crate::compound(&scratch, &[], &input);
    assert!(quick.len() > 40);
    assert_eq!(quick, crate::compound(&scratch, &["--exact"], &input));
}
