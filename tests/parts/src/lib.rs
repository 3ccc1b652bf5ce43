//! Correct models, from which the tests of the checks build wrong ones. Only their types matter.

use std::marker::PhantomData;

use devs_core::prelude::*;

/// A message that is `Clone`.
#[derive(Debug, Clone)]
pub struct Job {
    /// Its number.
    pub id: u32,
}

/// A message that is not `Clone`.
#[derive(Debug)]
pub struct Token;

/// Has an output, and no inputs.
#[derive(Debug, Atomic)]
#[devs(outputs(Out: T))]
pub struct Source<T: Message = Job>(PhantomData<T>);

/// Has an input and an output.
#[derive(Debug, Atomic)]
#[devs(inputs(In: T, Urgent: T), outputs(Done: T))]
pub struct Server<T: Message = Job>(PhantomData<T>);

/// Is passive, and has no outputs.
#[derive(Debug, Atomic)]
#[devs(inputs(In: T), passive)]
pub struct Sink<T: Message = Job>(PhantomData<T>);

/// Counts time in `T`.
#[derive(Debug, Atomic)]
#[devs(time = T)]
pub struct Timer<T: Time>(PhantomData<T>);

/// Inputs that models can share.
#[derive(Debug, Ports)]
pub enum Requests {
    /// A job to do.
    Request(Job),
}

/// Outputs that models can share.
#[derive(Debug, Ports)]
pub enum Replies {
    /// A job that is done.
    Reply(Job),
}

coupled! {
    /// Has no `select`.
    pub struct Unranked {
        left: Source,
        right: Source,
    }
}

/// Writes traits of an atomic with functions that do nothing: `stub!(Internal, Emit for Name)`.
#[macro_export]
macro_rules! stub {
    ($($name:ident),+ for $model:ty) => { $($crate::stub!([] $name for $model);)+ };
    ($generics:tt $first:ident, $($name:ident),+ for $model:ty) => {
        $crate::stub!($generics $first for $model);
        $crate::stub!($generics $($name),+ for $model);
    };
    ([$($generics:tt)*] Internal for $model:ty) => {
        impl<$($generics)*> Internal for $model {
            fn time_advance(&self) -> Next<Self::Time> { Next::Never }
            fn internal(&mut self, _: &mut Context<Self>) {}
        }
    };
    ([$($generics:tt)*] Emit for $model:ty) => {
        impl<$($generics)*> Emit for $model {
            fn output(&self, _: &mut Outbox<Self>) {}
        }
    };
    ([$($generics:tt)*] External for $model:ty) => {
        impl<$($generics)*> External for $model {
            fn external(&mut self, _: &mut Context<Self>, _: Self::Input) {}
        }
    };
}

stub!([T: Message] Internal, Emit for Source<T>);
stub!([T: Message] Internal, Emit, External for Server<T>);
stub!([T: Message] External for Sink<T>);
stub!([T: Time] Internal for Timer<T>);

/// Runs a model alone and as a component, to show that its mistake causes no further errors.
#[macro_export]
macro_rules! simulate {
    ($model:ty) => {
        $crate::simulate!($model, parallel);
    };
    ($model:ty, $formalism:ident) => {
        const _: () = {
            coupled! {
                struct Around { one: $model, many: Vec<$model> }
                select { .. }
            }

            fn _run(alone: $model, around: Around) -> Result<(), devs_core::Error> {
                Simulator::$formalism(alone)?.run(..)?;
                let mut simulator = Simulator::builder(around).$formalism()?;
                simulator.run(..)?;
                simulator.finish()
            }
        };
    };
}
