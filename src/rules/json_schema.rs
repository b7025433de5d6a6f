//! A JSON Schema for pack files, worked out from the types that read them, so that it cannot drift.
//!
//! serde tells a deserializer what it expects at each place. A [`Probe`] walks one path into a
//! type, notes what is expected there, and stops; the schema is put together from many such walks.

use std::cell::Cell;

use serde::de::value::{Error, StrDeserializer, UsizeDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value, json};

use crate::rules::Pack;
use crate::rules::pack::FORMAT;
use crate::rules::rule::{Common, Keys, each_key};

/// No section nests deeper.
const MAX_DEPTH: usize = 8;

#[derive(Debug, Clone, Copy)]
enum Expected {
    Anything,
    Plain(&'static str),
    List,
    Table,
    Keys(&'static [&'static str]),
    OneOf(&'static [&'static str]),
}

#[derive(Clone, Copy)]
struct Probe<'p> {
    /// Keys to go in by. Any key serves for a list or an open table.
    path: &'p [&'static str],
    found: &'p Cell<Expected>,
}

impl Probe<'_> {
    fn stop<T>(self, expected: Expected) -> Result<T, Error> {
        self.found.set(expected);
        Err(Error::custom("probed"))
    }

    fn enter<'de, V: Visitor<'de>>(self, expected: Expected, visitor: V) -> Result<V::Value, Error> {
        let Some((key, path)) = self.path.split_first() else { return self.stop(expected) };
        let inside = Inside { keys: std::slice::from_ref(key), probe: Self { path, ..self } };
        if matches!(expected, Expected::List) { visitor.visit_seq(inside) } else { visitor.visit_map(inside) }
    }
}

/// The keys of a table, of which the last leads on. The others are the ends of a span.
struct Inside<'p> {
    keys: &'p [&'static str],
    probe: Probe<'p>,
}

impl<'de> SeqAccess<'de> for Inside<'_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Error> {
        seed.deserialize(self.probe).map(Some)
    }
}

impl<'de> MapAccess<'de> for Inside<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Error> {
        self.keys.first().map(|key| seed.deserialize(Key(key))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        self.keys = self.keys.get(1..).unwrap_or_default();
        if self.keys.is_empty() { seed.deserialize(self.probe) } else { seed.deserialize(UsizeDeserializer::new(0)) }
    }
}

struct Key(&'static str);

impl<'de> Deserializer<'de> for Key {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_borrowed_str(self.0)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_enum(StrDeserializer::new(variants.first().unwrap_or(&"")))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

macro_rules! plain {
    ($($kind:literal: $($method:ident)+;)+) => {$($(
        fn $method<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
            self.stop(Expected::Plain($kind))
        }
    )+)+};
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Error;

    plain! {
        "boolean": deserialize_bool;
        "integer": deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        "number": deserialize_f32 deserialize_f64;
        "string": deserialize_char deserialize_str deserialize_string;
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        self.stop(Expected::Anything)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.enter(Expected::List, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.enter(Expected::Table, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        // A spanned value is a struct to serde, and only its value to the user.
        if name.contains("Spanned") {
            visitor.visit_map(Inside { keys, probe: self })
        } else {
            self.enter(Expected::Keys(keys), visitor)
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Error> {
        self.stop(Expected::OneOf(variants))
    }

    serde::forward_to_deserialize_any! { bytes byte_buf unit unit_struct tuple tuple_struct identifier ignored_any }
}

/// Sends a probe into one type. All else is the same code for every type, which keeps the build short.
type Walk = fn(Probe<'_>);

fn walk<T: DeserializeOwned>(probe: Probe<'_>) {
    let _ = T::deserialize(probe);
}

fn schema_at(walk: Walk, path: &[&'static str]) -> Value {
    let found = Cell::new(Expected::Anything);
    if path.len() < MAX_DEPTH {
        walk(Probe { path, found: &found });
    }
    let inside = |key: &'static str| schema_at(walk, &[path, &[key]].concat());
    match found.get() {
        Expected::Anything => json!({}),
        Expected::Plain(kind) => json!({ "type": kind }),
        Expected::OneOf(variants) => json!({ "enum": variants }),
        Expected::List => json!({ "type": "array", "items": inside("") }),
        Expected::Table => json!({ "type": "object", "additionalProperties": inside("") }),
        Expected::Keys(keys) => closed(keys.iter().map(|&key| (key.to_owned(), inside(key))).collect()),
    }
}

fn closed(properties: Map<String, Value>) -> Value {
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

/// How a section holds its values.
#[derive(Clone, Copy)]
pub(super) enum Holding {
    Rules(Keys),
    Named,
    One,
}

impl Pack {
    /// Makes the next compilation note the shape of each section that it reads.
    pub fn described(mut self) -> Self {
        self.shapes = Some(Default::default());
        self
    }

    pub(super) fn describe<T: DeserializeOwned>(&self, section: &str, holding: Holding) {
        self.describe_by(walk::<T>, section, holding);
    }

    fn describe_by(&self, own: Walk, section: &str, holding: Holding) {
        let Some(Ok(mut shapes)) = self.shapes.as_ref().map(|shapes| shapes.lock()) else { return };
        shapes.entry(section).or_insert_with(|| match (schema_at(own, &[]), holding) {
            (mut rule, Holding::Rules(keys)) => {
                each_key(keys).for_each(|key| rule["properties"][key] = schema_at(walk::<Common>, &[key]));
                rule["required"] = json!(["id"]);
                json!({ "type": "array", "items": rule })
            }
            (value, Holding::Named) => json!({ "type": "object", "additionalProperties": value }),
            (value, Holding::One) => value,
        });
    }
}

/// The schema of any file of a pack like `packs`, which are described, compiled, and of one job.
pub(crate) fn of_packs(packs: &[Pack]) -> Value {
    let (text, texts) = (json!({ "type": "string" }), json!({ "type": "array", "items": { "type": "string" } }));
    let table = |keys: Value| closed(keys.as_object().cloned().unwrap_or_default());
    let each_one_of = |shapes: Value| json!({ "type": "object", "additionalProperties": { "anyOf": shapes } });
    let job = packs.first().map(|pack| pack.job.to_string());
    let common = json!({
        "format": { "const": FORMAT },
        "job": { "const": job },
        "description": text,
        "extends": { "anyOf": [text, texts] },
        "disable": texts,
        "retired": texts,
        "starter": text,
        "renamed": { "type": "object", "additionalProperties": text },
        "classes": each_one_of(json!([text, texts, table(json!({ "words": texts, "file": text, "includes": texts }))])),
        "features": each_one_of(json!([{ "enum": ["flag", "text"] }, texts, table(json!({ "from": text, "pattern": text, "table": text }))])),
    });
    let mut sections = Map::new();
    for shapes in packs.iter().filter_map(|pack| pack.shapes.as_ref()?.lock().ok()) {
        sections.extend(shapes.clone());
    }
    sections.extend(common.as_object().cloned().unwrap_or_default());
    let mut schema = closed(sections);
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!(format!("A file of a Yojana {} pack", job.unwrap_or_default()));
    schema
}
