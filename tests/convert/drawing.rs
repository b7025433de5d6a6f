//! Trees as SVG, DOT and terminal text.

use regex::Regex;

use crate::common::Scratch;
use crate::{convert, corpus};

fn drawn(arguments: &[&str], input: &str) -> String {
    Scratch::new().pipe(&[&["convert"], arguments].concat(), input).ok()
}

/// Checks that no two texts of a drawing meet and that all are inside it, in a font 0.6 em wide.
fn assert_clear(svg: &str) {
    let size = Regex::new(r#"^ width="(\d+)" height="(\d+)""#).unwrap();
    let text = Regex::new(r#"<text x="(\d+)" y="(\d+)" font-size="(\d+)"[^>]*>([^<]*)<"#).unwrap();
    let mut checked = 0;
    for drawing in svg.split("<svg").skip(2) {
        let [width, height] = size.captures(drawing).unwrap().extract().1.map(|number| number.parse::<f64>().unwrap());
        let mut boxes: Vec<[f64; 4]> = Vec::new();
        for (_, [x, y, em, letters]) in text.captures_iter(drawing).map(|found| found.extract()) {
            let [x, y, em] = [x, y, em].map(|number| number.parse::<f64>().unwrap());
            let half = 0.3 * em * letters.replace("&lt;", "<").chars().count() as f64;
            let new = [x - half, x + half, y - em, y + em / 4.0];
            assert!(new[0] >= 0.0 && new[1] <= width && new[2] >= 0.0 && new[3] <= height, "{letters} is cut off");
            let meets = |old: &[f64; 4]| old[0] < new[1] && new[0] < old[1] && old[2] < new[3] && new[2] < old[3];
            assert!(!boxes.iter().any(meets), "{letters} overlaps");
            boxes.push(new);
        }
        checked += boxes.len();
    }
    assert!(checked > 100);
}

#[test]
fn no_label_overlaps_another() {
    let long_labels = "[S [NP1veryveryverylonglabel a $1 ] [NP2anotherverylonglabel b $2 ] [NP !1 c ] [VP !2 d ] ]";
    let sanskrit = corpus("sa-gillon/constructions.txt") + &corpus("sa-gillon/paper.txt") + long_labels;
    assert_clear(&drawn(&["--to", "svg"], &sanskrit));
    assert_clear(&drawn(&["--to", "svg", "--rules", "en-ud"], &corpus("en-ud/sample.ptb")));
    assert_clear(&drawn(&["--to", "svg", "--reverse"], &convert("sa-gillon", &sanskrit).ok()));
}

const AWKWARD: &str = "(NP (NN <script>&amp;) (NN \"\\N\u{1}))\n(NP (NN b))";

#[test]
fn several_sentences_make_one_picture_in_which_words_stay_text() {
    let svg = drawn(&["--rules", "en-ud", "--to", "svg"], AWKWARD);
    let heights = Regex::new(r#"<svg width="\d+" height="(\d+)""#).unwrap();
    let heights: Vec<usize> = heights.captures_iter(&svg).map(|found| found[1].parse().unwrap()).collect();
    assert_eq!(heights[0], heights[1] + heights[2]);
    assert!(svg.ends_with("</svg>\n</g>\n</svg>\n"));
    assert!(svg.contains(">&lt;script&gt;&amp;amp;</text>") && svg.contains(">&quot;\\N\u{fffd}</text>"));
}

#[test]
fn several_sentences_make_one_graph_in_which_words_stay_text() {
    let dot = drawn(&["--rules", "en-ud", "--to", "dot"], AWKWARD);
    assert_eq!((dot.matches("digraph").count(), dot.matches("subgraph cluster_").count()), (1, 2));
    for line in [
        r#"s1_1 [label="<script>&amp;amp; (1)"];"#,
        r#"s1_2 [label="\"\\N� (2)"];"#,
        r#"s1_2 -> s1_1 [label=" compound "];"#,
        "s2_0 -> s2_1",
    ] {
        assert!(dot.contains(line), "{dot}");
    }
    assert!(drawn(&["--to", "dot"], "").ends_with(";\n}\n"));
}
