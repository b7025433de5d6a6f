//! A phrase-structure tree.

/// What a node of a [`PhraseTree`] is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Phrase,
    /// A word. The node's label is its tag, and may be empty.
    Word {
        form: String,
        /// Empty unless the treebank gives it.
        lemma: String,
        /// A compound with its inner brackets, as in `((a<b)<c)`.
        structure: Option<String>,
    },
    /// Something left unsaid, which gives no word.
    Gap,
    /// A head left unsaid, which a rule may supply.
    EmptyHead,
    /// The place where the node `displaced` belongs, though it is spoken elsewhere.
    Site {
        displaced: usize,
    },
}

impl NodeKind {
    pub fn word(form: impl Into<String>) -> Self {
        Self::Word { form: form.into(), lemma: String::new(), structure: None }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Node {
    pub label: String,
    pub kind: NodeKind,
    pub parent: Option<usize>,
    /// One more than the number of its last descendant.
    end: usize,
}

/// Nodes in the order in which they are written, so node 0 is the top and no walk needs recursion.
///
/// Build one from left to right with [`PhraseTree::open`], [`PhraseTree::leaf`] and [`PhraseTree::close`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct PhraseTree {
    pub nodes: Vec<Node>,
    /// Names and values that go with the tree, such as its gloss.
    pub fields: Vec<(String, String)>,
    open: Option<usize>,
}

impl PhraseTree {
    /// Starts a phrase inside the one that is open, and gives its number.
    pub fn open(&mut self, label: impl Into<String>) -> usize {
        let phrase = self.leaf(label, NodeKind::Phrase);
        self.open = Some(phrase);
        phrase
    }

    /// Adds a node with no children to the open phrase, and gives its number.
    pub fn leaf(&mut self, label: impl Into<String>, kind: NodeKind) -> usize {
        let number = self.nodes.len();
        self.nodes.push(Node { label: label.into(), kind, parent: self.open, end: number + 1 });
        number
    }

    /// Ends the open phrase.
    pub fn close(&mut self) {
        let end = self.nodes.len();
        if let Some(phrase) = self.open.and_then(|open| self.nodes.get_mut(open)) {
            phrase.end = end;
            self.open = phrase.parent;
        }
    }

    /// The innermost phrase that is not closed yet.
    pub fn open_phrase(&self) -> Option<usize> {
        self.open
    }

    /// The numbers of `node` and of everything under it.
    pub fn span(&self, node: usize) -> std::ops::Range<usize> {
        node..self.nodes[node].end
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let inside = move |child: usize| (child < self.nodes[node].end).then_some(child);
        std::iter::successors(inside(node + 1), move |&child| inside(self.nodes[child].end))
    }

    /// For each node, the number that ties a displaced phrase to its site, counted from 1.
    pub fn markers(&self) -> Vec<Option<usize>> {
        let site = |(site, node): (usize, &Node)| match node.kind {
            NodeKind::Site { displaced } => Some((displaced, site)),
            _ => None,
        };
        let mut pairs: Vec<_> = self.nodes.iter().enumerate().filter_map(site).collect();
        pairs.sort_unstable();
        let mut markers = vec![None; self.nodes.len()];
        for ((displaced, site), marker) in pairs.into_iter().zip(1..) {
            (markers[displaced], markers[site]) = (Some(marker), Some(marker));
        }
        markers
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}
