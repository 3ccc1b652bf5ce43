use devs_core::prelude::*;
use parts::{Job, Sink, Source, Token, simulate};

coupled! {
    struct Shop { pair: Source<Token>, all: Source<Token>, left: Sink<Token>, right: Sink<Token>, row: [Sink<Token>; 2] }
    couplings {
        pair.Out -> left.In, right.In; //~ `pair.Out` goes to more than one target, but `Token` is not `Clone`
        all.Out -> row[_].In; //~ `all.Out` goes to more than one target, but `Token` is not `Clone`
    }
}

coupled! {
    struct Generic<T: Message> { left: Sink<T>, middle: Sink<T>, right: Sink<T> }
    inputs { In: T }
    couplings {
        self.In -> left.In, middle.In, right.In; //~ `self.In` goes to more than one target, but `T` is not `Clone`
    }
}

simulate!(Shop);
simulate!(Generic<Job>);

fn main() {}
