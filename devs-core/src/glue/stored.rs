//! Reads a port enum as serde's derive would: externally tagged, with one payload.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, Unexpected, VariantAccess, Visitor};

use crate::Ports;

pub trait DeserializePort<'de>: Ports {
    /// Reads the payload of the port at this position, which exists.
    fn read<A: VariantAccess<'de>>(position: usize, payload: A) -> Result<Self, A::Error>;
}

pub fn deserialize_port<'de, P: DeserializePort<'de>, D: Deserializer<'de>>(
    name: &'static str,
    deserializer: D,
) -> Result<P, D::Error> {
    deserializer.deserialize_enum(name, P::NAMES, Tagged(PhantomData))
}

struct Tagged<P>(PhantomData<P>);

impl<'de, P: DeserializePort<'de>> Visitor<'de> for Tagged<P> {
    type Value = P;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a port with its message")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<P, A::Error> {
        let (position, payload) = access.variant_seed(Position(P::NAMES))?;
        P::read(position, payload)
    }
}

struct Position(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for Position {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Position {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a port")
    }

    fn visit_u64<E: Error>(self, position: u64) -> Result<usize, E> {
        let known = usize::try_from(position).ok().filter(|&position| position < self.0.len());
        known.ok_or_else(|| E::invalid_value(Unexpected::Unsigned(position), &self))
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<usize, E> {
        self.0.iter().position(|&port| port == name).ok_or_else(|| E::unknown_variant(name, self.0))
    }
}
