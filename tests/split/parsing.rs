//! Printed text in `parse` and `analyze`.

use crate::common::{Scratch, arcs};

#[test]
fn a_token_of_several_words_is_a_range() {
    let out = Scratch::new().run(&["parse", "--text", "rāmo ghoravanamagacchat."]).ok();
    assert_eq!(arcs(&out), ["rāmo 3 kartā", "ghoravanam 3 karma", "agacchat 0 root", ". 3 punct"]);
    assert!(out.contains("\n2-3\tghoravanamagacchat\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n"), "{out}");
    for part in ["Unsandhied=rāmaḥ", "Unsandhied=ghora-vanam", "# text = rāmo ghoravanamagacchat.\n"] {
        assert!(out.contains(part), "{out}");
    }
    assert_eq!(arcs(&Scratch::new().pipe(&["parse"], &out).ok()), arcs(&out));
}

#[test]
fn the_members_of_a_compound_are_numbered_inside_its_range() {
    let out = Scratch::new().run(&["parse", "--compounds", "--text", "rāmo ghoravanamagacchat"]).ok();
    assert!(out.contains("\n2-4\tghoravanamagacchat\t") && !out.contains("2-3"), "{out}");
    assert_eq!(arcs(&out)[2..], ["vanam 4 karma", "agacchat 0 root"]);
}

#[test]
fn no_split_takes_each_token_whole() {
    for (command, count) in [("parse", 3), ("analyze", 3)] {
        let words = |flags: &[&str]| {
            let out = Scratch::new().run(&[&[command, "--text", "jalaṃ nāsti"], flags].concat()).ok();
            out.lines().filter(|row| row.starts_with(char::is_numeric) && !row.contains("2-3")).count()
        };
        assert_eq!((words(&[]), words(&["--no-split"])), (count, count - 1));
    }
}

#[test]
fn a_distant_verb_decides_what_sandhi_has_hidden() {
    for (verb, plain) in [("vasati", "Unsandhied=bālā|"), ("vasanti", "Unsandhied=bālāḥ|")] {
        let out = Scratch::new().run(&["parse", "--text", &format!("bālā grāme mātrā saha {verb}")]).ok();
        assert!(out.contains(plain) && arcs(&out)[0] == "bālā 5 kartā", "{out}");
    }
}

#[test]
fn a_guess_is_marked_in_every_output_and_counted() {
    let text = "jhuṭhukhaḥ gacchati";
    for format in ["conllu", "json", "tree", "table", "svg", "dot"] {
        let run = Scratch::new().run(&["parse", "--to", format, "--text", text]);
        assert!(run.out.to_lowercase().contains("guessed"), "{format}: {}", run.out);
        assert!(run.err.contains("1 of 2 words is in no word list"), "{}", run.err);
    }
    assert!(Scratch::new().run(&["parse", "--summary", "--text", text]).ok().contains("(guessed)"));
    assert_eq!(Scratch::new().run(&["parse", "--text", "rāmaḥ gacchati"]).err, "");
}
