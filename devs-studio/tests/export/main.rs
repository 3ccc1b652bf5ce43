//! `devs export`: each export is run, and must send what the model sends here.

mod cdpp;
mod command;
mod models;
#[allow(dead_code, reason = "the tests of `devs import` use the rest")]
#[path = "../import/project.rs"]
mod project;
mod pypdevs;
mod run;
mod sdl;
