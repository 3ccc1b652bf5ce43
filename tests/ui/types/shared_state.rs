use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::AtomicU32;
use std::sync::{Arc, Mutex, RwLock, mpsc};


use devs_core::prelude::*;
use parts::{Job, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(inputs(Counted: Rc<Job>), passive)] //~ shares mutable state through `Rc`
struct Bin;
stub!(External for Bin);

#[derive(Debug, Ports)]
enum Signals {
    Locked(Arc<Mutex<Job>>), //~ through `Arc` and `Mutex`
    Nested(Option<Arc<Vec<RwLock<Job>>>>), //~ through `Arc` and `RwLock`
    Channel(mpsc::Sender<Job>), //~ through `Sender`
    Frozen(Arc<Job>),
    Owned(RefCell<Job>),
}

coupled! {
    struct Shop { bin: Bin }
    inputs = Signals;
    outputs { Count: &'static AtomicU32 } //~ through `&` and `AtomicU32`
}

simulate!(Shop);

fn main() {}
