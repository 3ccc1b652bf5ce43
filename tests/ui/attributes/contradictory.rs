use devs_core::prelude::*;
use parts::{Job, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(outputs(Out: Job), passive)] //~ `Written` is passive, so it never sends
struct Written;
stub!(Internal, Emit for Written);

#[derive(Debug, Atomic)]
#[devs(outputs(Out: Job), passive)] //~ `Unwritten` is passive, so it never sends
struct Unwritten;

#[derive(Debug, Atomic)]
#[devs(passive, time = f64, time = Millis)] //~ `time` is given twice
struct Twice;

simulate!(Written, classic);
simulate!(Unwritten, classic);
simulate!(Twice, classic);

fn main() {}
