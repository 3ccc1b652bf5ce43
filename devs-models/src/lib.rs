//! Ready-made atomic models for `devs-core`.
//!
//! They are generic in their message and their time, run under either formalism, and lose nothing
//! when inputs coincide. None asks for `Clone`.
//!
//! | model | inputs | outputs | does |
//! |---|---|---|---|
//! | [`Source`] | | `Out` | makes messages at drawn gaps |
//! | [`Replay`] | | `Out` | sends given messages at given times |
//! | [`Queue`] | `In` | `Out`, `Rejected` | serves jobs on a number of servers |
//! | [`Delay`] | `In` | `Out` | holds each message for a drawn time |
//! | [`Branch`] | `In` | `Yes`, `No` | takes one of two ways by chance |
//! | [`RandomSwitch`], [`RoundRobin`] | `In` | `Out` | address each message to an element of an array |
//! | [`Sink`], [`TimingSink`] | `In` | | count messages, and keep or time them |
//!
//! ```
//! use devs_core::prelude::*;
//! use devs_models::{Distribution, Job, Queue, Source, TimingSink};
//!
//! coupled! {
//!     struct Shop {
//!         customers: Source<Job>,
//!         till: Queue<Job>,
//!         exit: TimingSink<Job>,
//!     }
//!     couplings {
//!         customers.Out -> till.In;
//!         till.Out -> exit.In;
//!     }
//! }
//!
//! let mut sim = Simulator::parallel(Shop {
//!     customers: Source::new(Distribution::Exponential { rate: 1.0 }),
//!     till: Queue::new("exponential(2)".parse()?),
//!     exit: TimingSink::new(),
//! })?;
//! sim.run(..50_000.0)?;
//! // In an M/M/1 queue, a customer stays for 1 / (2 - 1) on average.
//! assert!((sim.model().exit.age.mean() - 1.0).abs() < 0.05);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `serde` makes every model serialisable, so that it can be checkpointed, and stores a
//! [`Distribution`] as its text, so that it can be a parameter.

#![forbid(unsafe_code)]

pub mod cdpp;
mod delay;
mod distribution;
mod draw;
mod job;
mod line;
mod queue;
mod replay;
mod sink;
mod source;
mod switch;

pub use delay::{Delay, DelayInput, DelayOutput};
pub use distribution::{Distribution, ParseDistributionError};
pub use draw::Draw;
pub use job::{Generate, Job, Timestamped};
pub use queue::{Discipline, Fifo, Queue, QueueInput, QueueOutput};
pub use replay::{Replay, ReplayOutput};
pub use sink::{Sink, SinkInput, TimingSink};
pub use source::{Source, SourceOutput};
pub use switch::{Addressed, Branch, BranchOutput, RandomSwitch, RoundRobin, SwitchInput, SwitchOutput};
