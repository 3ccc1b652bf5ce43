use devs_core::prelude::*;
use parts::{Job, simulate};

#[derive(Debug, Atomic)]
struct Coin(bool);

impl Internal for Coin {
    fn time_advance(&self) -> Next {
        Next::After(1.0)
    }
    fn internal(&mut self, cx: &mut Context<Self>) {
        self.0 = cx.rng().chance(0.5); //~ `Coin` has no random stream
    }
}

#[derive(Debug, Atomic)]
#[devs(inputs(In: T), passive)]
struct Sampler<T: Message>(Option<T>);

impl<T: Message> External for Sampler<T> {
    fn external(&mut self, cx: &mut Context<Self>, Self::Input::In(message): Self::Input) {
        self.0 = cx.rng().chance(0.5).then_some(message); //~ `Sampler<T>` has no random stream
    }
}

simulate!(Coin, classic);
simulate!(Sampler<Job>, classic);

fn main() {}
