//! What of an arc decides which others can be its partners. Arcs that agree in that share the answers.

use crate::rules::condition::Test;
use crate::solver::chart::names::{DEP, HEAD};
use crate::solver::search::{Edge, End};

/// How much of one end of the arc a constraint looks at.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    #[default]
    Nothing,
    Word,
    Analysis,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Reach {
    dep: Detail,
    head: Detail,
    /// It looks at the arc itself, as at its relation.
    is_whole: bool,
}

impl Reach {
    /// `test` has the arc as its first variable.
    pub fn of(test: &Test) -> Self {
        let mut reach = Self::default();
        test.each_path(&mut |path, reads_features| {
            let detail = if reads_features && path.links.len() == 1 { Detail::Analysis } else { Detail::Word };
            match (path.variable, path.links.first()) {
                (0, Some(&DEP)) => reach.dep = reach.dep.max(detail),
                (0, Some(&HEAD)) => reach.head = reach.head.max(detail),
                (0, _) => reach.is_whole = true,
                _ => {}
            }
        });
        reach
    }

    /// The same for the edges of one word that the constraint cannot tell apart. `number` is the edge's own.
    pub fn key(self, edge: &Edge, number: usize) -> u64 {
        let seen = |end: End, detail: Detail| u64::from([0, 1 + end.word, 1 + end.node][detail as usize]);
        let head = edge.head.map_or(0, |head| seen(head, self.head));
        if self.is_whole { number as u64 } else { seen(edge.dep, self.dep.max(Detail::Word)) << 32 | head }
    }
}
