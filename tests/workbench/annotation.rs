//! Annotation that a sentence comes with is kept, but for what the user changes.

use serde_json::json;

use crate::common::{Scratch, arcs};
use crate::{Server, each};

/// The parser has vanam for the karma. Here it has a second head, its verb points back at it, and ca has no arc.
const TABLE: &str = "index\tword\tmorph_analysis\tmorph_in_context\tkaaraka_sambandha\tgloss\n\
                     1\trāmaḥ\trāma.m.sg.nom\trāma.m.sg.nom\tsvāmī,2\tRāma\n\
                     2\tvanam\tvana.n.sg.nom/vana.n.sg.acc\tvana.n.sg.nom\tkartā,3;karma,1\tforest\n\
                     3\tgacchati\tgam.3.sg\t\tabhihita_kartā,2;sakarmaka\tgoes\n\
                     4\tca\t\t\t-\tand\n\n";
const CONLLU: &str = "# sent_id = a\n# translation = Rāma goes.\n\
                      1\trāmaḥ\trāma\tNOUN\trāma.m.sg.nom\tCase=Nom\t2\tnsubj\t2:nsubj\tGloss=Rāma\n\
                      2\tgacchati\tgam\tVERB\tgam.3.sg\t_\t0\troot\t0:root\t_\n\
                      3\t.\t.\tPUNCT\t_\t_\t1\tpunct\t_\t_\n\n";

fn serving(name: &str, text: &str) -> (Scratch, Server) {
    let scratch = Scratch::new();
    let server = Server::start(scratch.write(name, text), &[name]);
    (scratch, server)
}

#[test]
fn a_table_opens_with_its_own_tree_and_comes_back_whole() {
    let (_scratch, server) = serving("a.tsv", TABLE);
    let view = server.get("sentences/0");
    assert_eq!(
        (&view["given"], each(&view["tree"], "relation")),
        (&json!(true), json!(["svāmī", "kartā", "root", ""]))
    );
    assert_eq!(
        (&view["words"][1]["parsed"]["relation"], &view["words"][1]["given"]["head"]),
        (&json!("karma"), &json!(3))
    );
    assert_eq!(view["words"][1]["given_analysis"]["choice"], "2.1");
    let before = server.saved("conllu");
    assert_eq!(arcs(&before), ["rāmaḥ 2 svāmī", "vanam 3 kartā", "gacchati 0 root", "ca _ _"]);
    assert!(before.contains("\tvana.n.sg.nom\t") && before.contains("Annotation=kartā,3;karma,1"), "{before}");
    server.accept(0, &[]);
    assert_eq!((server.saved("table").as_str(), server.saved("conllu")), (TABLE, before));
}

#[test]
fn a_choice_changes_its_own_arc_or_analysis_and_nothing_else() {
    let (_scratch, server) = serving("a.tsv", TABLE);
    server.accept(0, &["2.2,karma,3.1"]);
    let corrected = TABLE.replace("kartā,3;karma,1", "karma,3;karma,1").replace("abhihita_kartā,2;", "");
    assert_eq!(server.saved("table"), corrected);
    server.accept(0, &["2.2"]);
    assert_eq!(server.saved("table"), TABLE.replace("\tvana.n.sg.nom\t", "\tvana.n.sg.acc\t"));
    server.accept(0, &["+2,kartā,3"]);
    assert_eq!(server.saved("table"), TABLE);
    let view = server.accept(0, &["+2,root", "+3,karma,2"]);
    assert_eq!(each(&view["tree"], "head"), json!([2, 0, 2, null]));
    assert!(server.saved("table").contains("nom\t-\tforest\n3\tgacchati\tgam.3.sg\t\tkarma,2;sakarmaka\t"));
}

#[test]
fn a_correction_that_goes_round_in_a_circle_is_shown_and_cannot_be_accepted() {
    let (_scratch, server) = serving("a.tsv", TABLE);
    let view = server.post("sentences/0", json!({ "choices": ["+3,karma,1"] }));
    assert!(view["notes"].to_string().contains("round in a circle"), "{}", view["notes"]);
    assert_eq!(server.get("sentences/0/reading")["words"].as_array().unwrap().len(), 4);
    assert!(server.refusal("sentences/0", json!({ "choices": ["+3,karma,1"], "accepted": true })).contains("circle"));
}

#[test]
fn conllu_of_another_scheme_comes_back_whole() {
    let (_scratch, server) = serving("a.conllu", CONLLU);
    assert!(server.saved("table").contains("rāma.m.sg.nom\tnsubj,2\n"));
    server.accept(0, &[]);
    assert_eq!(server.saved("conllu"), CONLLU);
    server.accept(0, &["+1,karma,2"]);
    assert_eq!(server.saved("conllu"), CONLLU.replace("nsubj", "karma").replace("=Rāma\n", "=Rāma|Rule=by-hand\n"));
}

#[test]
fn given_analyses_stay_where_the_arcs_are_the_parsers() {
    let table = "index\tword\tmorph_analysis\tmorph_in_context\n\
                 1\tvanam\tvana.n.sg.acc\tvana.n.du.acc\n2\tyāti\tyā.3.sg\t\n";
    let (_scratch, server) = serving("a.tsv", table);
    assert_eq!(server.accept(0, &[])["given"], false);
    assert!(server.saved("table").ends_with("vana.n.du.acc\tkarma,2\n2\tyāti\tyā.3.sg\tyā.3.sg\t-\n\n"));
    assert!(server.saved("conllu").contains("\tvana.n.du.acc\t_\t2\tkarma"));
}
