//! [`Ticks`] in serde: text where people read the file, and the count elsewhere.

use alloc::string::ToString;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use typenum::Integer;

use super::Ticks;

impl<E: Integer> Serialize for Ticks<E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            serializer.serialize_i64(self.count())
        }
    }
}

impl<'de, E: Integer> Deserialize<'de> for Ticks<E> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Written(PhantomData))
        } else {
            i64::deserialize(deserializer).map(Self::new)
        }
    }
}

/// Takes text, or a number of seconds.
struct Written<E>(PhantomData<E>);

impl<E: Integer> Visitor<'_> for Written<E> {
    type Value = Ticks<E>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a time such as \"1.5s\" or \"00:00:01:500\"")
    }

    fn visit_str<X: Error>(self, text: &str) -> Result<Ticks<E>, X> {
        text.parse().map_err(X::custom)
    }

    fn visit_i64<X: Error>(self, seconds: i64) -> Result<Ticks<E>, X> {
        self.visit_str(&seconds.to_string())
    }

    fn visit_u64<X: Error>(self, seconds: u64) -> Result<Ticks<E>, X> {
        self.visit_str(&seconds.to_string())
    }

    fn visit_f64<X: Error>(self, seconds: f64) -> Result<Ticks<E>, X> {
        self.visit_str(&seconds.to_string())
    }
}
