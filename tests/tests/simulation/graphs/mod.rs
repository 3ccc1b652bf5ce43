//! `graph!`: what it does, how it is described, and its examples.

mod behaviour;
mod description;
mod examples;
