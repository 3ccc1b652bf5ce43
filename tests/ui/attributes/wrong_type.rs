use devs_core::prelude::*;
use parts::{Job, Server, Token, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(passive, time = u32)] //~ `u32` is not a type of time
struct Whole;

#[derive(Debug, Atomic)]
#[devs(inputs = Job, passive)] //~ `Job` is not an enum of ports
struct Bin;
stub!(External for Bin);

#[derive(Debug, Atomic)]
#[devs(passive, start = Self::begin)] //~ mismatched types
struct Meter {
    #[devs(statistic)]
    count: u32, //~ a field of type `u32` cannot be a statistic
}

impl Meter {
    fn begin(&mut self) {}
}

coupled! {
    struct Shop { server: Server }
    outputs = Token; //~ `Token` is not an enum of ports
}

simulate!(Whole, classic);
simulate!(Bin, classic);
simulate!(Meter, classic);
simulate!(Shop);

fn main() {}
