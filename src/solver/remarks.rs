//! What a parse says of itself: the fallbacks that it needed, the deciding rules that it could not follow, and how
//! sure each arc is.

use crate::model::sentence::{Sentence, Word};
use crate::rules::rule::Force;
use crate::solver::chart::Chart;
use crate::solver::ranker::Obstacle;
use crate::solver::ranking::Tree;

/// Sets the comments `fallback` and `overruled`. `name` gives a word as the user knows it.
pub(crate) fn comment(sentence: &mut Sentence, chart: &Chart<'_>, tree: &Tree, name: &dyn Fn(usize) -> String) {
    let described = |arc: usize| {
        let head = chart.head(arc).map(|head| format!(" of {}", name(head))).unwrap_or_default();
        format!("{} as {}{head}", name(chart.dep(arc)), chart.relation(arc).printed)
    };
    let fallbacks = tree.arcs().filter(|&arc| chart.rule(arc).force == Force::Fallback);
    let fallbacks =
        fallbacks.map(|arc| format!("no full parse does without {}, by {}", described(arc), chart.rule(arc).id));
    let overruled = tree.overruled.iter().map(|(arc, obstacles)| {
        let reason = |obstacle: &Obstacle| match *obstacle {
            Obstacle::Constraint(it) => {
                format!("the constraint {} forbids it", chart.grammar.constraints.list[it.constraint].id)
            }
            Obstacle::Unique(other) => format!("the relation is unique, and the parse has {}", described(other)),
        };
        let mut reasons: Vec<String> = obstacles.iter().map(reason).collect();
        reasons.dedup();
        reasons.extend(reasons.is_empty().then(|| "with it the words make no tree".to_owned()));
        format!("{} decides for {}, but {}", chart.rule(*arc).id, described(*arc), reasons.join(", and "))
    });
    for (key, parts) in [("fallback", fallbacks.collect::<Vec<_>>()), ("overruled", overruled.collect())] {
        sentence.remove_comment(key);
        if !parts.is_empty() {
            sentence.set_comment(key, &parts.join("; "));
        }
    }
}

/// Notes by how much the best parse without a word's arc is dearer. That is infinite where there is none.
pub(crate) fn note_margin(word: &mut Word, margin: f64, close_call: f32) {
    word.note("Margin", &format!("{margin:.2}"));
    if margin < f64::from(close_call) {
        word.note("CloseCall", "Yes");
    }
}
