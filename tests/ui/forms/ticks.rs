use devs_core::prelude::*;

fn _coarser(time: Micros) -> Millis {
    time.into() //~ From
}

fn _from_a_float() -> Next<Millis> {
    Next::After(1.5) //~ mismatched types
}

fn _mixed(long: Seconds, short: Millis) -> Millis {
    short + long //~ mismatched types
}

fn main() {}
