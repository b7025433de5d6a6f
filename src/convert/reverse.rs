//! Dependencies to phrase structure.
//!
//! The projection table gives each word its phrases. The result is converted back, and where the
//! pack's rules would then choose another head, the true one is marked. So the heads always return.

use super::items::Spoken;
use super::layout::Layout;
use super::rules::{Name, RuleId};
use super::sections::Reverse;
use super::sentence::{COMPOUND, SUPPLIED};
use super::world::{Relation, Tree};
use super::{Converter, Options};
use crate::formats::brackets::Style;
use crate::formats::script::Script;
use crate::model::phrase::{NodeKind, PhraseTree};
use crate::model::sentence::{Sentence, Word};
use crate::rules::condition::Ref;

/// A longer sentence could give a tree that the reader refuses.
const MAX_WORDS: usize = 900;
/// After this many rounds of marking single heads, all are marked.
const ROUNDS: usize = 8;

/// What the table says of one word.
#[derive(Default)]
struct Plan {
    phrase: Option<String>,
    outer: Option<String>,
    /// Whether it stands in the outer phrase of its head.
    is_outside: bool,
    /// Whether to write it as an empty head.
    is_empty: bool,
    is_marked: bool,
}

enum Step<'a> {
    Project(usize),
    /// A phrase, and the word whose whole phrase it is.
    Open(&'a str, Option<usize>),
    Close,
    Word(usize),
    EmptyHead,
    Site(usize),
}

impl Converter {
    /// The phrase structure of `sentence`, and the projection rules that made it.
    pub(crate) fn project(
        &self,
        sentence: &Sentence,
        script: Option<Script>,
    ) -> Result<(PhraseTree, Vec<RuleId>), String> {
        let settings = self.rules.reverse.as_ref().ok_or("the pack has no `[reverse]` section")?;
        if sentence.words.len() > MAX_WORDS {
            return Err(format!("the sentence has more than {MAX_WORDS} words"));
        }
        if !sentence.is_tree() {
            return Err("the heads make no tree: every word needs a head, one word the head 0, and none a cycle".into());
        }
        let layout = Layout::new(sentence.words.iter().map(|word| word.head?.checked_sub(1)).collect());
        let (mut plans, fired) = self.plans(sentence, script);
        let has_tags = self.rules.style == Style::Penn;
        for round in 0..=ROUNDS + 1 {
            let tree = Writer { sentence, layout: &layout, plans: &plans, settings, has_tags }.tree();
            let back = self.convert_tree(&tree, Options { script, suggest: false }).unwrap_or_default().0.words;
            let pairs = || sentence.words.iter().zip(&back);
            if back.len() != sentence.words.len() || pairs().any(|(word, back)| word.form != back.form) {
                plans.iter_mut().for_each(|plan| plan.is_empty = false);
                continue;
            }
            let lost: Vec<_> =
                pairs().filter(|(word, back)| word.head != back.head).map(|(word, _)| word.head).collect();
            if lost.is_empty() {
                return Ok((tree, fired));
            }
            // A head that has lost its own place is the cause; its head's loss follows from it.
            let heads =
                || lost.iter().filter_map(|head| (*head)?.checked_sub(1)).filter(|&head| !plans[head].is_marked);
            let is_cause =
                |&head: &usize| back[head].head.is_some_and(|new| new > 0 && layout.heads[new - 1] == Some(head));
            let mut marks: Vec<usize> = heads().filter(is_cause).collect();
            if marks.is_empty() {
                marks = heads().collect();
            }
            if marks.is_empty() || round >= ROUNDS - 1 {
                marks = (0..plans.len()).collect();
            }
            marks.into_iter().for_each(|word| (plans[word].is_marked, plans[word].is_empty) = (true, false));
        }
        Err(format!("the pack does not read `{}` as the mark of a head", settings.head_mark))
    }

    fn plans(&self, sentence: &Sentence, script: Option<Script>) -> (Vec<Plan>, Vec<RuleId>) {
        let (rules, words) = (&self.rules, &sentence.words);
        let script = rules.script_of(words.iter().map(|word| word.form.as_str()), script);
        self.pool.with(|items| {
            let mut tree = Tree::new(rules, items, words.len());
            for (word, node) in words.iter().zip((0..).map(Ref)) {
                let spoken =
                    Spoken { label: &word.xpos, form: &word.form, upos: &word.upos, feats: &word.feats, script };
                let (entry, arc) = (tree.items.word(rules, spoken), tree.items.arc(rules, &word.relation));
                tree.set_entry(node, entry);
                tree.push_word(node, None);
                let own = &mut tree.words[node.0 as usize];
                own.governor = word.head.and_then(|head| head.checked_sub(1)).map(|head| Ref(head as u32));
                own.relation = Some(Relation::Read(arc));
            }
            let rule_for =
                |word: Ref| rules.projections.of(tree[word].category).find(|rule| rule.when.holds(&tree, &[word]));
            let chosen: Vec<_> = tree.words.iter().map(|word| rule_for(word.node)).collect();
            let outer_of = |word: Ref| chosen[word.0 as usize]?.action.outer.as_ref();
            let plan = |(own, word): (&super::world::Word, &Word)| Plan {
                phrase: chosen[own.node.0 as usize].and_then(|rule| match rule.action.phrase.as_ref()? {
                    Name::Fixed(label) => Some(label.clone()),
                    Name::From(term) => Some(term.name(&tree, &[own.node])).filter(|label| label != "_"),
                }),
                outer: outer_of(own.node).map(|(label, _)| label.clone()),
                is_outside: own
                    .governor
                    .is_some_and(|head| outer_of(head).is_some_and(|(_, test)| test.holds(&tree, &[own.node, head]))),
                is_empty: rules.style == Style::Gillon && word.noted(SUPPLIED).is_some(),
                is_marked: false,
            };
            (
                tree.words.iter().zip(words).map(plan).collect(),
                chosen.iter().flatten().map(|rule| rule.number).collect(),
            )
        })
    }
}

struct Writer<'a> {
    sentence: &'a Sentence,
    layout: &'a Layout,
    plans: &'a [Plan],
    settings: &'a Reverse,
    /// Whether the notation writes a tag on each word. If not, each word needs a phrase.
    has_tags: bool,
}

impl<'a> Writer<'a> {
    fn tree(&self) -> PhraseTree {
        let mut tree = PhraseTree::default();
        let comments = self.sentence.named_comments().filter(|(name, _)| *name != "gaps");
        tree.fields = comments.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        let (mut tops, mut sites) = (vec![0; self.plans.len()], Vec::new());
        let mut steps = vec![Step::Project(self.layout.root)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Project(word) => steps.extend(self.steps(word).into_iter().rev()),
                Step::Open(label, word) => {
                    let phrase = tree.open(label);
                    word.into_iter().for_each(|word| tops[word] = phrase);
                }
                Step::Close => tree.close(),
                Step::EmptyHead => _ = tree.leaf("", NodeKind::EmptyHead),
                Step::Site(word) => sites.push((tree.leaf("", NodeKind::Gap), word)),
                Step::Word(word) => {
                    let word = &self.sentence.words[word];
                    let tag = [&word.xpos, &word.upos].into_iter().find(|tag| !tag.is_empty()).map_or("X", |tag| tag);
                    let structure = word.noted(COMPOUND).map(str::to_owned);
                    let kind = NodeKind::Word { form: word.form.clone(), lemma: String::new(), structure };
                    tree.leaf(if self.has_tags { tag } else { "" }, kind);
                }
            }
        }
        for (site, word) in sites {
            tree.nodes[site].kind = NodeKind::Site { displaced: tops[word] };
        }
        tree
    }

    /// The brackets of one word, with its members still to be projected.
    fn steps(&self, word: usize) -> Vec<Step<'a>> {
        let (plan, layout) = (&self.plans[word], self.layout);
        let (members, away) = (&layout.members[word], &layout.away[word]);
        let is_alone = members.is_empty() && away.is_empty();
        if is_alone && self.has_tags && plan.phrase.is_none() && plan.outer.is_none() && !layout.is_displaced[word] {
            return vec![Step::Word(word)];
        }
        let is_marked = plan.is_marked && !is_alone;
        let inner = plan.phrase.as_deref().unwrap_or(&self.settings.default_phrase);
        let (outer, inner) = match plan.outer.as_deref() {
            Some(outer) if is_marked => (None, outer),
            outer => (outer, inner),
        };
        let is_outside =
            |&member: &usize| outer.is_some() && (self.plans[member].is_outside || layout.is_displaced[member]);
        let (left, right) = members.split_at(members.partition_point(|&member| member < word));
        let (far_left, left) = left.split_at(left.iter().rposition(is_outside).map_or(0, |last| last + 1));
        // A supplied word comes back at the end of its phrase, so nothing may follow it there.
        let inside = if plan.is_empty && outer.is_some() { Some(0) } else { right.iter().position(is_outside) };
        let (right, far_right) = right.split_at(inside.unwrap_or(right.len()));
        let project = |members: &'a [usize]| members.iter().map(|&member| Step::Project(member));
        let sites = |is_outer: bool| {
            let here = away
                .iter()
                .filter(move |&&dependent| (outer.is_some() && self.plans[dependent].is_outside) == is_outer);
            here.map(|&dependent| Step::Site(dependent))
        };
        let mut steps = Vec::from_iter(outer.map(|label| Step::Open(label, Some(word))));
        steps.extend(sites(true).chain(project(far_left)));
        steps.push(Step::Open(inner, outer.is_none().then_some(word)));
        steps.extend(plan.is_empty.then_some(Step::EmptyHead));
        steps.extend(sites(false).chain(project(left)));
        if is_marked {
            steps.extend([Step::Open(&self.settings.head_mark, None), Step::Word(word), Step::Close]);
        } else if !plan.is_empty {
            steps.push(Step::Word(word));
        }
        steps.extend(project(right).chain([Step::Close]).chain(project(far_right)).chain(outer.map(|_| Step::Close)));
        steps
    }
}
