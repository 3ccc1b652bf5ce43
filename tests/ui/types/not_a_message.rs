use std::rc::Rc;


use devs_core::prelude::*;
use parts::{Job, simulate, stub};

#[derive(Debug, Clone)]
struct Ticket(Rc<Job>);

struct Opaque;

#[derive(Debug, Atomic)]
#[devs(inputs(In: Ticket), passive)] //~ `Ticket` cannot be a message
struct Bin;
stub!(External for Bin);

coupled! {
    struct Shop { bin: Bin }
    inputs { Ticket: u8, Hidden: Opaque } //~ `Opaque` cannot be a message
}

simulate!(Shop);

fn main() {}
