use devs_core::prelude::*;
use parts::simulate;

#[derive(Debug, Atomic)]
#[devs(outputs(Out: u32))]
struct Counting(u32);

impl Internal for Counting {
    fn time_advance(&self) -> Next {
        self.0 += 1; //~ cannot assign to `self.0`
        Next::Now
    }
    fn internal(&mut self, _: &mut Context<Self>) {}
}

impl Emit for Counting {
    fn output(&self, out: &mut Outbox<Self>) {
        self.0 += 1; //~ cannot assign to `self.0`
        out.send(Self::Output::Out(self.0));
    }
}

simulate!(Counting, classic);

fn main() {}
