//! A message or a watched field as a number, where it is one.

use devs_core::{Counter, Level, Message, Tally};

use super::Value;

/// A number or a flag; the `Debug` text of anything else. A statistic stands for its present figure.
pub(crate) fn shown(field: &dyn Message) -> Value {
    macro_rules! first {
        ($($($type:ty),* => $value:expr;)*) => {
            $($(if let Some(found) = field.downcast_ref::<$type>() {
                let convert: fn($type) -> Value = $value;
                return convert(*found);
            })*)*
        };
    }
    first! {
        f64 => Value::Float;
        bool => Value::Bool;
        u8, u16, u32, u64, i8, i16, i32, i64 => |it| Value::Integer(it.into());
        usize, isize => |it| Value::Integer(it as i128);
        i128 => Value::Integer;
        // By way of its text, so that 0.1 stays 0.1.
        f32 => |it| Value::Float(it.to_string().parse().unwrap_or(it.into()));
        Counter => |it| Value::Integer(it.count().into());
        Level => |it| Value::Float(it.value());
        Tally => |it| Value::Float(it.mean());
    }
    Value::String(format!("{field:?}"))
}
