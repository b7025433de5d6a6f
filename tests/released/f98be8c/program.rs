//! A program written against the library of the release f98be8c. It uses every public item of that release.
//! It is never edited: if it stops compiling or passing, the library has broken a promise.

use std::collections::HashSet;
use std::ops::Range;
use std::process::ExitCode;

use yojana::compound::{Bracket, Compound, Compounder};
use yojana::convert::{Conversion, Converter};
use yojana::morphology::{Analysis, Analyzer};
use yojana::parse::{Alternative, Parser, Summary, WordOptions};
use yojana::project::{Method, Projector};
use yojana::{Error, Fault, Script, Sentence, Word};

const TABLE: &str = "index\tword\tmorph_analysis\n1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\n2\tyāti\tyā.3.sg\n";

pub fn main() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let _: fn() -> ExitCode = yojana::run_command_line;
    traits();
    parse()?;
    summarize()?;
    convert()?;
    compound()?;
    project()?;
    analyze()?;
    errors();
    Ok(())
}

fn traits() {
    fn shared<T: Send + Sync + 'static>() {}
    fn data<T: std::fmt::Debug + Clone + Default + PartialEq + Send + Sync>() {}
    fn error<T: std::error::Error + Clone + Send + Sync + 'static>() {}
    fn stored<T: serde::Serialize + Clone + std::fmt::Debug>() {}
    fn flag<T: clap::ValueEnum + Copy + Eq + std::fmt::Debug>() {}
    shared::<(Parser, Converter, Compounder, Projector, Analyzer, Conversion)>();
    data::<(Sentence, Word, Compound, Bracket, Method)>();
    error::<Error>();
    error::<Fault>();
    stored::<(Summary, WordOptions, Alternative, Script)>();
    flag::<Script>();
    flag::<Method>();
    let scripts = [Script::Devanagari, Script::Iast, Script::Slp1, Script::Wx, Script::HarvardKyoto, Script::Velthuis];
    assert_eq!(HashSet::from(scripts).len(), 6);
    assert_eq!(serde_json::from_str::<Script>("\"harvard-kyoto\"").ok(), Some(Script::HarvardKyoto));
}

fn parse() -> Result<(), Error> {
    let parser = Parser::load("sa-karaka")?.with_mode("prose")?.with_script(Script::Slp1).with_best(2);
    let parses: Vec<Sentence> = parser.parse("rAmaH vanam gacCati")?;
    assert_eq!(parses.len(), 2);
    assert!(parses[0].is_tree());
    assert_eq!(parses[0].comment("text"), Some("rAmaH vanam gacCati"));
    let Word { form, lemma, upos, xpos, feats, head, relation, deps, misc, rule, .. } = parses[0].words[1].clone();
    let [form, lemma, upos, relation]: [String; 4] = [form, lemma, upos, relation];
    assert_eq!([form, lemma, upos, relation], ["vanam", "vana", "NOUN", "karma"]);
    assert_eq!(head, Some(3_usize));
    assert!(feats.contains("Case=Acc") && !xpos.is_empty() && deps.is_empty());
    assert!(rule.is_some_and(|rule: String| misc.contains(&rule)));
    Ok(())
}

fn summarize() -> Result<(), Error> {
    let parser = Parser::load("sa-minimal")?;
    let Summary { words, best, parses, has_more, is_complete, .. } = parser.summarize(TABLE, &[])?;
    assert_eq!((parses, has_more, is_complete, best.words.len()), (2_usize, false, true, 2));
    let WordOptions { number, form, analyses, relations, .. } = &words[0];
    assert_eq!((*number, form.as_str(), relations.len()), (1_usize, "vanam", 2));
    let Alternative { choice, label, rule, is_best, is_sure, .. } = &analyses[1];
    assert!(label.contains("acc") && rule.is_none() && *is_sure && *is_best != analyses[0].is_best);
    assert_eq!(parser.summarize(TABLE, &[choice.as_str()])?.best.words[0].relation, "karma");
    Ok(())
}

fn convert() -> Result<(), Error> {
    let converter = Converter::load("en-ud")?;
    let mut trees: Vec<Result<Conversion, Fault>> = converter.convert("(S (NP-SBJ (NNS Dogs)) (VP (VBP bark)))");
    let Conversion { sentence, warnings, .. } = trees.remove(0)?;
    assert_eq!(warnings, Vec::<Fault>::new());
    assert_eq!((sentence.words[0].head, sentence.words[0].relation.as_str()), (Some(2), "nsubj"));
    assert!(converter.reverse(&sentence)?.ends_with("(S (NP-SBJ (NNS Dogs)) (VP (VBP bark)))\n"));
    Ok(())
}

fn compound() -> Result<(), Error> {
    let compounder = Compounder::load("sa-samasa")?;
    let compound: Compound = compounder.analyze("rājapuruṣaḥ", Script::Iast)?;
    assert_eq!(compound.to_string(), "<rāja-puruṣaḥ>T6");
    assert_eq!(compounder.paraphrase(&compound, Script::Iast)?, ["rājñaḥ puruṣaḥ = rājapuruṣaḥ"]);
    assert_eq!(compounder.join(&compound.members, Script::Iast)?, "rājapuruṣaḥ");
    let Bracket { members, tag, rule, head, cost, .. } = compound.brackets[0].clone();
    let (members, cost): (Range<usize>, f32) = (members, cost);
    assert_eq!((members, tag.as_deref(), head), (0..2, Some("T6"), 1_usize));
    assert!(rule.is_some() && cost.is_finite());
    let best: Vec<Compound> = compounder.best("rāja-puruṣaḥ", Script::Iast, 2)?;
    assert!(best[0].cost <= best[1].cost);
    Ok(())
}

fn project() -> Result<(), Error> {
    let source = "1\tMary\t_\tPROPN\t_\t_\t2\tnsubj\t_\t_\n2\tsleeps\t_\tVERB\t_\t_\t0\troot\t_\t_\n";
    for method in [Method::Pdpa, Method::Dpa] {
        let sentences = Projector::load("en-fr")?.with_method(method).project(source, "Marie dort", "0-0 1-1")?;
        assert_eq!((sentences[0].words[0].head, sentences[0].words[0].relation.as_str()), (Some(2), "nsubj"));
    }
    Ok(())
}

fn analyze() -> Result<(), Error> {
    let analyzer = Analyzer::load("sa-lexicon")?;
    let Analysis { tag, is_guessed, count, share, .. } = analyzer.analyze("rāmo", Script::Iast).remove(0);
    assert_eq!((tag.as_str(), is_guessed), ("rāma{puṃ;1;eka}", false));
    assert!(count > 1.0_f64 && share <= 1.0_f64);
    assert_eq!(analyzer.inflect("sumitrā", Script::Iast, None, "6", "eka")?, ["sumitrāyāḥ"]);
    assert_eq!(analyzer.gender("vana", Script::Iast), Some("napuṃ"));
    Ok(())
}

fn errors() {
    assert!(matches!(Parser::load("no-such-pack"), Err(Error::Usage(message)) if message.contains("no-such-pack")));
    let read = Parser::load("sa-minimal").and_then(|parser| parser.parse("# sent_id = 1\n1\tvanam\n"));
    let faults: Vec<Fault> = match read {
        Err(Error::Input(fault)) => vec![fault],
        Err(Error::Pack(faults)) => faults,
        _ => Vec::new(),
    };
    assert_eq!((faults[0].file(), faults[0].line()), ("input", Some(2)));
    assert!(Error::from(faults[0].clone()).to_string().contains(faults[0].message()));
}
