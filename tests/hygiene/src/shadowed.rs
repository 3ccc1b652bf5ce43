//! A user's own items under the names that generated code needs.

macro_rules! own_structs {
    ($($name:ident)*) => {$(
        /// Not the usual one.
        #[derive(Debug, Clone)]
        pub struct $name;
    )*};
}

own_structs!(Result Option Box Vec Some None Ok Err Into From Send Sized FnMut FnOnce PhantomData);
own_structs!(Model Atomic Ports Port Context Next Millis Checked T U E H);

/// Not the standard library.
pub mod core {}

/// Not the library's trait, and one that `coupled!` cannot have an example of.
pub trait Message: ::sim::Message + ::core::clone::Clone {}

impl Message for Result {}

/// A mutex of the model's own, which shares nothing.
#[derive(Debug)]
pub struct Mutex;

/// Needs the user's `Message`, and carries the user's types.
#[derive(Debug, ::sim::Atomic)]
#[devs(inputs(In: M, Some: Option, Ok: Box, Lock: ::alloc::sync::Arc<Mutex>), passive)]
pub struct Holder<M: Message>(pub M);

impl<M: Message> ::sim::External for Holder<M> {
    fn external(&mut self, _: &mut ::sim::Context<'_, Self>, _: Self::Input) {}
}

::sim::coupled! {
    /// Couples the user's types.
    #[derive(Debug)]
    pub struct Shadowed<M: Message> {
        relay: crate::atomics::Relay<M>,
        holders: [Holder<M>; 2],
        core: crate::atomics::Log,
    }
    inputs { Option: Option, Box: Box }
    outputs { Out: M }
    couplings {
        self.Option -> holders[_].Some;
        self.Box -> holders[j].Ok for j in 0..2;
        relay.Out -> holders[0].In, self.Out;
        relay.Out -> core.In via |_| 7;
    }
    select {}
}

#[test]
fn the_users_names_are_left_alone() {
    let (relay, holders) = (crate::atomics::Relay::of([Result]), [Holder(Result), Holder(Result)]);
    let model = Shadowed { relay, holders, core: crate::atomics::Log::default() };
    ::core::assert_eq!(crate::atomics::logged(model, |model| model.core), [7]);
}
