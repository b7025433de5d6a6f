//! Reading a TOML value into a type, with the place of a fault.
//!
//! toml's own deserializer compiles every way of reading for each type: as a date, a list and a table. Packs have many
//! types, so that was a tenth of the build. This one compiles the way that a type asks for, and leaves plain values to toml.

use std::borrow::Cow;
use std::ops::Range;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Expected, IntoDeserializer, MapAccess, Unexpected, Visitor};
use serde_spanned::de::{SpannedDeserializer, is_spanned};
use toml::Spanned;
use toml::de::DeValue;

pub(super) struct Value<'v>(pub Spanned<DeValue<'v>>);

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub(super) struct Misread {
    pub message: String,
    /// That of the innermost value at fault.
    pub span: Option<Range<usize>>,
}

impl Misread {
    fn within(self, span: Range<usize>) -> Self {
        Self { span: self.span.or(Some(span)), ..self }
    }
}

impl de::Error for Misread {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Self { message: message.to_string(), span: None }
    }
}

impl From<toml::de::Error> for Misread {
    fn from(cause: toml::de::Error) -> Self {
        Self { message: cause.message().to_owned(), span: cause.span() }
    }
}

type Entries<'v> = MapDeserializer<'v, std::vec::IntoIter<(Value<'v>, Value<'v>)>, Misread>;

/// What a struct is read from. Being one type, it has each struct compiled once.
enum Table<'v> {
    Entries(Entries<'v>),
    /// To serde, a value with its span is a struct too.
    Place(SpannedDeserializer<'v, Value<'v>, Misread>),
}

impl<'v> MapAccess<'v> for Table<'v> {
    type Error = Misread;

    fn next_key_seed<K: DeserializeSeed<'v>>(&mut self, seed: K) -> Result<Option<K::Value>, Misread> {
        match self {
            Self::Entries(entries) => entries.next_key_seed(seed),
            Self::Place(place) => place.next_key_seed(seed),
        }
    }

    fn next_value_seed<V: DeserializeSeed<'v>>(&mut self, seed: V) -> Result<V::Value, Misread> {
        match self {
            Self::Entries(entries) => entries.next_value_seed(seed),
            Self::Place(place) => place.next_value_seed(seed),
        }
    }
}

impl<'v> Value<'v> {
    /// A list stands for a table of `fields` in their order, as toml allows.
    fn entries(self, fields: &'static [&'static str], wanted: &dyn Expected) -> Result<Entries<'v>, Misread> {
        let span = self.0.span();
        let key = |span, name| Self(Spanned::new(span, DeValue::String(name)));
        let entries: Vec<_> = match self.0.into_inner() {
            DeValue::Table(table) => {
                table.into_iter().map(|(name, value)| (key(name.span(), name.into_inner()), Self(value))).collect()
            }
            DeValue::Array(values) if !fields.is_empty() => {
                fields.iter().zip(values).map(|(&name, value)| (key(value.span(), name.into()), Self(value))).collect()
            }
            other => return Err(unexpected(&other, wanted).within(span)),
        };
        Ok(MapDeserializer::new(entries.into_iter()))
    }
}

fn unexpected(found: &DeValue<'_>, wanted: &dyn Expected) -> Misread {
    let found = match found {
        DeValue::String(text) => Unexpected::Str(text),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
            .map_or(Unexpected::Other("integer"), Unexpected::Signed),
        DeValue::Float(number) => number.as_str().parse().map_or(Unexpected::Other("number"), Unexpected::Float),
        DeValue::Boolean(truth) => Unexpected::Bool(*truth),
        DeValue::Datetime(_) => Unexpected::Other("date"),
        DeValue::Array(_) => Unexpected::Seq,
        DeValue::Table(_) => Unexpected::Map,
    };
    de::Error::invalid_type(found, wanted)
}

impl<'v> IntoDeserializer<'v, Misread> for Value<'v> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'v> Deserializer<'v> for Value<'v> {
    type Error = Misread;

    fn deserialize_any<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Misread> {
        Ok(self.0.into_deserializer().deserialize_any(visitor)?)
    }

    fn deserialize_enum<V: Visitor<'v>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misread> {
        Ok(self.0.into_deserializer().deserialize_enum(name, variants, visitor)?)
    }

    fn deserialize_option<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Misread> {
        let span = self.0.span();
        visitor.visit_some(self).map_err(|cause| cause.within(span))
    }

    fn deserialize_newtype_struct<V: Visitor<'v>>(self, _: &'static str, visitor: V) -> Result<V::Value, Misread> {
        let span = self.0.span();
        visitor.visit_newtype_struct(self).map_err(|cause| cause.within(span))
    }

    fn deserialize_seq<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Misread> {
        let span = self.0.span();
        match self.0.into_inner() {
            DeValue::Array(values) => visitor.visit_seq(SeqDeserializer::new(values.into_iter().map(Self))),
            other => Err(unexpected(&other, &visitor)),
        }
        .map_err(|cause| cause.within(span))
    }

    fn deserialize_map<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Misread> {
        self.deserialize_struct("", &[], visitor)
    }

    fn deserialize_struct<V: Visitor<'v>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misread> {
        let span = self.0.span();
        let table = if is_spanned(name) {
            Table::Place(SpannedDeserializer::new(self, span.clone()))
        } else {
            Table::Entries(self.entries(fields, &visitor)?)
        };
        visitor.visit_map(table).map_err(|cause| cause.within(span))
    }

    fn deserialize_str<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Misread> {
        match self.0.get_ref() {
            DeValue::String(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            DeValue::String(text) => visitor.visit_str(text),
            other => Err(unexpected(other, &visitor)),
        }
        .map_err(|cause| cause.within(self.0.span()))
    }

    fn deserialize_string<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Misread> {
        self.deserialize_str(visitor)
    }

    fn deserialize_identifier<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Misread> {
        self.deserialize_str(visitor)
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'v>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char bytes byte_buf unit unit_struct tuple tuple_struct
        ignored_any
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::{DeValue, Spanned, Value};

    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Row {
        name: Spanned<String>,
        #[serde(default)]
        costs: Vec<f32>,
    }

    #[test]
    fn it_reads_and_refuses_what_toml_does_in_the_same_words_and_places() {
        let read = ["{ name = 'a' }", r#"{ name = "\u0101", costs = [1, 2.5] }"#, "['a', [3]]"];
        let refused =
            ["{}", "{ name = 1 }", "{ name = 'a', cost = 1 }", "{ name = 'a', costs = [1, 'x'] }", "0x10", "1.5"];
        for (number, text) in read.into_iter().chain(refused).enumerate() {
            let parts = |row: Row| (row.name.span(), row.name.into_inner(), row.costs);
            let ours = Row::deserialize(Value(DeValue::parse(text).unwrap())).map_err(|it| (it.message, it.span));
            let theirs = Row::deserialize(toml::de::ValueDeserializer::parse(text).unwrap());
            assert_eq!(ours.is_ok(), number < read.len(), "{text}");
            assert_eq!(ours.map(parts), theirs.map(parts).map_err(|it| (it.message().to_owned(), it.span())), "{text}");
        }
    }
}
