//! A DEVS model of a shop, with one file for each model.

pub mod arrivals;
pub mod server;
pub mod shop;
