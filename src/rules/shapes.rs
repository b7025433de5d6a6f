//! A TOML value that may be written in several shapes.
//!
//! serde's untagged enums lose the spans and the names of unknown keys, which errors need.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

/// A string, a list of `I`, or a table `T`.
pub(crate) enum Shape<I, T> {
    Word(String),
    List(Vec<I>),
    Table(T),
}

struct ShapeVisitor<I, T>(PhantomData<(I, T)>);

impl<'de, I: Deserialize<'de>, T: Deserialize<'de>> Deserialize<'de> for Shape<I, T> {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        value.deserialize_any(ShapeVisitor(PhantomData))
    }
}

impl<'de, I: Deserialize<'de>, T: Deserialize<'de>> Visitor<'de> for ShapeVisitor<I, T> {
    type Value = Shape<I, T>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a string, a list or a table")
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<Self::Value, E> {
        Ok(Shape::Word(word.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(items)).map(Shape::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Self::Value, A::Error> {
        T::deserialize(MapAccessDeserializer::new(entries)).map(Shape::Table)
    }
}
