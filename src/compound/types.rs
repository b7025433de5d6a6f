//! `[types]`: the types of compound, their families, and the head table.

use serde::Deserialize;

use crate::model::compound::Compound;
use crate::rules::{Compiler, Pack, Text};

/// A place in [`Types::list`].
pub(super) type TypeId = usize;
/// One bit for each type, or for each slot.
pub(super) type TypeSet = u128;

/// A weight is for a type, for a family, or for any bracket. Each of those is a slot.
pub(super) const SLOTS: usize = TypeSet::BITS as usize;
/// A bracket for which no rule has a type. Its slot is that of the weights for any bracket.
pub(super) const UNTYPED: TypeId = 0;
/// The first parts of a given bracket, if its type names nothing in `many`.
pub(super) const UNFINISHED: TypeId = 1;
const BUILT_IN: [&str; 2] = ["*", "+"];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Side {
    Left,
    #[default]
    Right,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    family: String,
    #[serde(default)]
    head: Side,
    many: Option<Text>,
    #[serde(default)]
    also: Vec<String>,
    #[serde(rename = "name")]
    _name: Option<String>,
}

#[derive(Debug, Default)]
pub(super) struct Type {
    pub tag: String,
    /// The slot of its family.
    pub family: usize,
    pub head: Side,
    /// The open type of all its parts but the last, where it has more than two.
    pub many: Option<TypeId>,
    /// It is never printed: it stands for the first parts of a longer bracket.
    pub is_open: bool,
    /// The types that have this one as their `many`.
    pub closers: TypeSet,
    also: Vec<String>,
}

pub(super) struct Types {
    pub open: TypeSet,
    pub list: Vec<Type>,
    /// The tags, and then the families.
    pub slots: Vec<String>,
}

pub(super) fn each(mut set: TypeSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

impl Types {
    /// Read before there is a [`Compiler`], whose features depend on them.
    pub fn load(pack: &Pack, faults: &mut Vec<crate::Fault>) -> Self {
        let mut written: Vec<(Text, Written)> = pack.named("types", faults);
        let families: std::collections::BTreeSet<_> = written.iter().map(|(_, it)| &it.family).collect();
        if written.is_empty() || BUILT_IN.len() + written.len() + families.len() > SLOTS {
            let most = SLOTS - BUILT_IN.len();
            faults.push(pack.general_fault(format!("[types] needs from 1 to {most} types and families in all")));
            written.clear();
        }
        let tags = BUILT_IN.into_iter().chain(written.iter().map(|(tag, _)| tag.get_ref().as_str()));
        let mut slots: Vec<String> = tags.map(str::to_owned).collect();
        let count = slots.len();
        let mut list: Vec<Type> = BUILT_IN.map(|tag| Type { tag: tag.to_owned(), ..Type::default() }).into();
        for (tag, Written { family, head, many, also, .. }) in written {
            if tag.get_ref().is_empty() || !tag.get_ref().chars().all(|c| c.is_alphanumeric() || c == '_') {
                faults.push(pack.fault(tag.span(), "the tag of a type is made of letters, digits and `_`"));
            }
            let known = slots.iter().position(|slot| *slot == family);
            if known.is_some_and(|slot| slot < count) {
                faults.push(pack.fault(tag.span(), format!("the family `{family}` has the name of a type")));
            }
            slots.extend(known.is_none().then_some(family));
            let many = many.and_then(|name| {
                let found = slots[..count].iter().position(|tag| tag == name.get_ref());
                let missing = || pack.fault(name.span(), format!("there is no type `{}`", name.get_ref()));
                faults.extend(found.is_none().then(missing));
                found
            });
            let family = known.unwrap_or(slots.len() - 1);
            list.push(Type { tag: tag.into_inner(), family, head, many, is_open: false, closers: 0, also });
        }
        for open in list.iter().filter_map(|it| it.many).chain([UNFINISHED]).collect::<Vec<_>>() {
            (list[open].is_open, list[open].many) = (true, Some(open));
        }
        let mut types = Self { list, slots, open: 0 };
        types.open = types.those(|_, it| it.is_open);
        for open in each(types.open) {
            types.list[open].closers = types.those(|_, it| it.many == Some(open));
        }
        types
    }

    /// The types that a line can have.
    pub fn printed(&self) -> impl Iterator<Item = (TypeId, &Type)> + Clone {
        self.list.iter().enumerate().skip(BUILT_IN.len()).filter(|(_, it)| !it.is_open)
    }

    /// The type with this tag, or with it among its other spellings, or else with it in another case.
    pub fn find(&self, tag: &str) -> Option<TypeId> {
        let first = |is_meant: &dyn Fn(&Type) -> bool| self.printed().find(|(_, it)| is_meant(it)).map(|(at, _)| at);
        first(&|it| it.tag == tag)
            .or_else(|| first(&|it| it.also.iter().any(|other| other == tag)))
            .or_else(|| first(&|it| it.tag.eq_ignore_ascii_case(tag)))
    }

    /// The types that a rule names, each by itself or by its family.
    pub fn set(&self, compiler: &mut Compiler<'_>, names: &[Text]) -> TypeSet {
        let named = names.iter().filter_map(|name| compiler.look_up("type", name, &self.slots[BUILT_IN.len()..]));
        let slots: Vec<usize> = named.map(|at| at + BUILT_IN.len()).collect();
        self.those(|at, it| slots.contains(&at) || slots.contains(&it.family))
    }

    pub fn those(&self, is_wanted: impl Fn(TypeId, &Type) -> bool) -> TypeSet {
        self.list.iter().enumerate().filter(|(at, it)| is_wanted(*at, it)).fold(0, |set, (at, _)| set | 1 << at)
    }

    /// The slots whose weights count for a bracket of this type.
    pub fn slots_of(&self, kind: TypeId) -> TypeSet {
        1 << kind | 1 << self.list[kind].family | 1 << UNTYPED
    }

    /// Gives each bracket its head by the head table.
    pub fn find_heads(&self, compound: &mut Compound) {
        for (at, parts) in compound.parts().iter().enumerate().take(compound.brackets.len()) {
            let kind = compound.brackets[at].tag.as_deref().and_then(|tag| self.find(tag)).unwrap_or(UNTYPED);
            let part = if self.list[kind].head == Side::Left { parts.first() } else { parts.last() };
            compound.brackets[at].head = part.map_or(0, |&part| compound.head(part));
        }
    }
}
