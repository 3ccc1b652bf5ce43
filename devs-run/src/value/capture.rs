//! From a user's type to a [`Value`]. JSON's own value would lose infinities and the order of fields.

use serde::ser::{self, Serialize};

use super::{Entries, Mismatch, Value};

type Captured = Result<Value, Mismatch>;

pub(crate) fn capture<T: Serialize + ?Sized>(value: &T) -> Captured {
    value.serialize(Capture)
}

struct Capture;

/// The parts of a compound value so far.
#[derive(Default)]
struct Parts {
    variant: Option<&'static str>,
    items: Vec<Value>,
    entries: Entries,
}

impl Parts {
    fn of(variant: &'static str) -> Self {
        Self { variant: Some(variant), ..Self::default() }
    }

    fn end(variant: Option<&str>, value: Value) -> Captured {
        Ok(match variant {
            Some(name) => Value::Variant(name.to_owned(), Box::new(value)),
            None => value,
        })
    }
}

macro_rules! methods {
    ($($method:ident($($name:tt: $type:ty),*) -> $output:ty = $value:expr;)*) => {$(
        fn $method(self, $($name: $type),*) -> Result<$output, Mismatch> {
            Ok($value)
        }
    )*};
}

impl ser::Serializer for Capture {
    type Ok = Value;
    type Error = Mismatch;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    methods! {
        serialize_bool(it: bool) -> Value = Value::Bool(it);
        serialize_i8(it: i8) -> Value = Value::Integer(it.into());
        serialize_i16(it: i16) -> Value = Value::Integer(it.into());
        serialize_i32(it: i32) -> Value = Value::Integer(it.into());
        serialize_i64(it: i64) -> Value = Value::Integer(it.into());
        serialize_i128(it: i128) -> Value = Value::Integer(it);
        serialize_u8(it: u8) -> Value = Value::Integer(it.into());
        serialize_u16(it: u16) -> Value = Value::Integer(it.into());
        serialize_u32(it: u32) -> Value = Value::Integer(it.into());
        serialize_u64(it: u64) -> Value = Value::Integer(it.into());
        serialize_u128(it: u128) -> Value = Value::Integer(it.try_into().map_err(Mismatch::new)?);
        // By way of its text, so that 0.1 stays 0.1.
        serialize_f32(it: f32) -> Value = Value::Float(it.to_string().parse().map_err(Mismatch::new)?);
        serialize_f64(it: f64) -> Value = Value::Float(it);
        serialize_char(it: char) -> Value = Value::String(it.into());
        serialize_str(it: &str) -> Value = Value::String(it.into());
        serialize_bytes(it: &[u8]) -> Value = Value::List(it.iter().map(|&it| Value::Integer(it.into())).collect());
        serialize_none() -> Value = Value::Null;
        serialize_unit() -> Value = Value::Null;
        serialize_unit_struct(_: &'static str) -> Value = Value::Null;
        serialize_unit_variant(_: &'static str, _: u32, name: &'static str) -> Value = Value::String(name.into());
        serialize_seq(_: Option<usize>) -> Parts = Parts::default();
        serialize_tuple(_: usize) -> Parts = Parts::default();
        serialize_tuple_struct(_: &'static str, _: usize) -> Parts = Parts::default();
        serialize_tuple_variant(_: &'static str, _: u32, name: &'static str, _: usize) -> Parts = Parts::of(name);
        serialize_map(_: Option<usize>) -> Parts = Parts::default();
        serialize_struct(_: &'static str, _: usize) -> Parts = Parts::default();
        serialize_struct_variant(_: &'static str, _: u32, name: &'static str, _: usize) -> Parts = Parts::of(name);
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Captured {
        capture(value)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Captured {
        capture(value)
    }

    fn serialize_newtype_variant<T>(self, _: &'static str, _: u32, name: &'static str, value: &T) -> Captured
    where
        T: Serialize + ?Sized,
    {
        Parts::end(Some(name), capture(value)?)
    }
}

macro_rules! compounds {
    ($($trait:ident::$method:ident($($key:ident)?) -> $kind:ident($parts:ident);)*) => {$(
        impl ser::$trait for Parts {
            type Ok = Value;
            type Error = Mismatch;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Mismatch> {
                let part = capture(value)?;
                $(let part = ($key.to_owned(), part);)?
                self.$parts.push(part);
                Ok(())
            }

            fn end(self) -> Captured {
                Self::end(self.variant, Value::$kind(self.$parts))
            }
        }
    )*};
}

compounds! {
    SerializeSeq::serialize_element() -> List(items);
    SerializeTuple::serialize_element() -> List(items);
    SerializeTupleStruct::serialize_field() -> List(items);
    SerializeTupleVariant::serialize_field() -> List(items);
    SerializeStruct::serialize_field(key) -> Record(entries);
    SerializeStructVariant::serialize_field(key) -> Record(entries);
}

impl ser::SerializeMap for Parts {
    type Ok = Value;
    type Error = Mismatch;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Mismatch> {
        self.items.push(capture(key)?);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Mismatch> {
        self.entries.push((self.items.pop().unwrap_or_default().to_string(), capture(value)?));
        Ok(())
    }

    fn end(mut self) -> Captured {
        // A `HashMap` has another order in every process, and results must not.
        self.entries.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(Value::Map(self.entries))
    }
}
