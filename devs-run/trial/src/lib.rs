//! Models whose every figure can be worked out by hand.

pub mod meter;
pub mod relay;
