use std::rc::Rc;


use devs_core::prelude::*;
use parts::{Job, simulate, stub};

#[derive(Atomic)]
#[devs(passive)]
struct Opaque; //~ `Opaque` doesn't implement `Debug`

#[derive(Debug, Atomic)]
#[devs(passive)]
struct Sharing(Rc<Job>); //~ cannot be sent between threads safely

#[derive(Debug, Atomic)]
#[devs(inputs(In: Job), passive)]
struct Borrowing<'a>(&'a Job); //~ `Borrowing` has a lifetime
stub!(['a] External for Borrowing<'a>);

simulate!(Opaque, classic);
simulate!(Borrowing<'static>, classic);

fn main() {}
