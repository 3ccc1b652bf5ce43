//! Each ready-made atomic, alone and in small networks.

mod distribution;
mod flow;
mod harness;
mod queue;
#[cfg(feature = "serde")]
mod stored;
mod switch;
