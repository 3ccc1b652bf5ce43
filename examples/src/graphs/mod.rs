//! Models whose atomics are state graphs. All of them keep to the portable subset, so `devs export`
//! writes them ready to run.

pub mod binary_counter;
pub mod generator;
pub mod gg1;
pub mod packet_network;
