//! A float that a description can hold.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

/// An `f64` that is compared by its bits, so that descriptions can be sorted and hashed.
///
/// It is stored as a number, or as `"inf"`, `"-inf"` or `"NaN"`, which JSON has no numbers for.
#[derive(Debug, Clone, Copy, Default)]
pub struct Real(pub f64);

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

#[cfg(feature = "serde")]
mod stored {
    use alloc::string::String;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Real;

    impl Serialize for Real {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            if self.0.is_finite() || !serializer.is_human_readable() {
                serializer.serialize_f64(self.0)
            } else {
                serializer.collect_str(&self.0)
            }
        }
    }

    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a real is a number, \"inf\", \"-inf\" or \"NaN\"")]
    enum Written {
        Number(f64),
        Text(String),
    }

    impl<'de> Deserialize<'de> for Real {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            if !deserializer.is_human_readable() {
                return f64::deserialize(deserializer).map(Self);
            }
            match Written::deserialize(deserializer)? {
                Written::Number(number) => Ok(Self(number)),
                Written::Text(text) => {
                    text.parse().map(Self).map_err(|_| Error::custom(format_args!("{text:?} is not a real")))
                }
            }
        }
    }
}
