//! The dual cache, DEVStone and the ring, written for the other simulators on crates.io.
//!
//! Each atomic draws from the stream that it has in our model, so that the counts are the same.

// Each of DEVStone's 100 levels is a type of its own in xdevs-no-std.
#![recursion_limit = "1024"]

mod findings;
mod nexosim;
mod no_std;
mod states;
mod wiring;
mod xdevs;

use devs_benches::Contestant;
use devs_examples::devstone::Kind;
use wiring::Wiring;

/// The three peers.
pub const PEERS: [Contestant; 3] = [no_std::PEER, xdevs::PEER, nexosim::PEER];

const NOT_WRITTEN: &str = "the model is not written for this peer";

fn wiring(kind: Kind, width: usize) -> Wiring {
    match kind {
        Kind::Li => Wiring::row(width),
        Kind::Hi | Kind::Ho => Wiring::chain(width),
        Kind::HoMod => Wiring::triangle(width),
    }
}
