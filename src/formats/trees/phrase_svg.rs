//! A phrase-structure tree as SVG.

use crate::formats::trees::svg::{Canvas, Font, MARGIN};
use crate::model::phrase::{NodeKind, PhraseTree};

const ROW_HEIGHT: usize = 44;
const GAP: usize = 16;

/// What a picture shows of each node: its label, and the text under that. Either may be empty.
pub(crate) fn captions(tree: &PhraseTree) -> Vec<(String, String)> {
    let caption = |(node, marker): (&crate::model::phrase::Node, Option<usize>)| {
        let label = marker.map_or(node.label.clone(), |marker| format!("{} ${marker}", node.label));
        match &node.kind {
            NodeKind::Phrase => (label, String::new()),
            NodeKind::Word { form, .. } => (label, form.clone()),
            NodeKind::Gap => (label, "__".to_owned()),
            NodeKind::EmptyHead => (label, "0".to_owned()),
            NodeKind::Site { .. } => (String::new(), format!("!{}", marker.unwrap_or(0))),
        }
    };
    tree.nodes.iter().zip(tree.markers()).map(caption).collect()
}

/// A whole `<svg>` element. Each node has a strip as wide as its widest row, so no two texts meet.
pub(crate) fn phrases(tree: &PhraseTree, caption: &str) -> String {
    let (count, captions) = (tree.nodes.len(), captions(tree));
    let own = |at: usize| Font::LABEL.width(&captions[at].0).max(Font::WORD.width(&captions[at].1)) + GAP;
    let (mut widths, mut inner) = (vec![0; count], vec![0; count]);
    for at in (0..count).rev() {
        inner[at] = tree.children(at).map(|child| widths[child]).sum();
        widths[at] = own(at).max(inner[at]);
    }
    let (mut lefts, mut tops) = (vec![MARGIN; count], vec![MARGIN + 28; count]);
    for at in 0..count {
        let mut left = lefts[at] + (widths[at] - inner[at]) / 2;
        for child in tree.children(at) {
            (lefts[child], tops[child]) = (left, tops[at] + ROW_HEIGHT);
            left += widths[child];
        }
    }
    let mut middles = vec![0; count];
    for at in (0..count).rev() {
        let ends = tree.children(at).next().zip(tree.children(at).last());
        let wanted = ends.map_or(0, |(first, last)| (middles[first] + middles[last]) / 2);
        middles[at] = wanted.min(lefts[at] + widths[at] - own(at) / 2).max(lefts[at] + own(at) / 2);
    }
    let (mut canvas, mut bottom) = (Canvas::default(), MARGIN);
    for (at, (label, text)) in captions.iter().enumerate() {
        let (x, y) = (middles[at], tops[at]);
        if let Some(parent) = tree.nodes[at].parent {
            canvas.path(format_args!("M{} {}L{x} {}", middles[parent], tops[parent] + 6, y - 16));
        }
        let text_y = if label.is_empty() { y + 2 } else { y + 22 };
        canvas.text((x, y), label, Font::LABEL);
        canvas.text((x, text_y), text, Font::WORD);
        bottom = bottom.max(text_y);
    }
    canvas.finish((widths.first().unwrap_or(&0) + 2 * MARGIN, bottom + MARGIN), caption)
}
