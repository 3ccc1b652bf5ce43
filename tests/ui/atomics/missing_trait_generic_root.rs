use devs_core::prelude::*;
use parts::{Token, stub};

#[derive(Debug, Atomic)]
#[devs(outputs(Out: T))]
struct Timeless<T: Message>(T);
stub!([T: Message] Emit for Timeless<T>);

fn _run() -> Result<(), devs_core::Error> {
    Simulator::classic(Timeless(Token))?; //~ `Timeless<Token>` has no time advance
    Ok(())
}

fn main() {}
