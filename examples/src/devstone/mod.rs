//! DEVStone, the synthetic benchmark of DEVS simulators, in its four kinds.

mod levels;

use devs_core::prelude::*;
pub use levels::*;
use serde::{Deserialize, Serialize};

/// How the atomics of a level are coupled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// Low interconnection: see [`Li`].
    #[serde(rename = "LI")]
    Li,
    /// High input coupling: see [`Hi`].
    #[serde(rename = "HI")]
    Hi,
    /// High input coupling with many outputs: see [`Ho`].
    #[serde(rename = "HO")]
    Ho,
    /// The modified HO, whose events multiply from level to level: see [`HoMod`].
    #[serde(rename = "HOmod")]
    HoMod,
}

/// The parameters of [`DevStone`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// How the atomics of a level are coupled.
    pub kind: Kind,
    /// One more than the atomics in a row. 0 counts as 1.
    pub width: usize,
    /// The number of levels. 0 counts as 1.
    pub depth: usize,
}

impl Default for Params {
    fn default() -> Self {
        Self { kind: Kind::Hi, width: 100, depth: 100 }
    }
}

/// Sleeps until it gets a bag, and then sends one message with zero delay.
#[derive(Debug, Clone, Default, Atomic)]
#[devs(inputs(In: ()), outputs(Out: ()))]
pub struct Stone {
    awake: bool,
    internals: u32,
    externals: u32,
}

impl Stone {
    #[inline]
    fn wake(&mut self) {
        self.awake = true;
        self.externals += 1;
    }
}

impl Internal for Stone {
    #[inline]
    fn time_advance(&self) -> Next {
        if self.awake { Next::Now } else { Next::Never }
    }

    #[inline]
    fn internal(&mut self, _: &mut Context<Self>) {
        self.awake = false;
        self.internals += 1;
    }
}

impl Emit for Stone {
    #[inline]
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(()));
    }
}

impl External for Stone {
    #[inline]
    fn external(&mut self, _: &mut Context<Self>, _: Self::Input) {
        self.wake();
    }

    /// A bag counts once, however much it holds.
    #[inline]
    fn external_bag(&mut self, _: &mut Context<Self>, _: impl Iterator<Item = Self::Input>) {
        self.wake();
    }
}

/// Sends one message as the run starts.
#[derive(Debug, Default, Atomic)]
#[devs(outputs(Out: ()))]
pub struct Trigger {
    spent: bool,
}

impl Internal for Trigger {
    fn time_advance(&self) -> Next {
        if self.spent { Next::Never } else { Next::Now }
    }

    fn internal(&mut self, _: &mut Context<Self>) {
        self.spent = true;
    }
}

impl Emit for Trigger {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(()));
    }
}

coupled! {
    /// One of the four kinds, and a trigger that sends a message to each of its inputs.
    pub struct DevStone {
        /// Starts the run. It is not counted among the atomics.
        pub trigger: Trigger,
        /// The top level, if the kind is LI.
        pub li: Option<Li>,
        /// The top level, if the kind is HI.
        pub hi: Option<Hi>,
        /// The top level, if the kind is HO.
        pub ho: Option<Ho>,
        /// The top level, if the kind is HOmod.
        pub homod: Option<HoMod>,
    }
    couplings {
        trigger.Out -> li.In, hi.In, ho.First, ho.Second, homod.First, homod.Second;
    }
}

/// What a run of DEVStone is checked by. A confluent transition counts as one of each kind.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Counts {
    /// The number of atomics.
    pub atomics: u64,
    /// Their internal transitions.
    pub internals: u64,
    /// Their external transitions.
    pub externals: u64,
}

impl DevStone {
    /// The benchmark of this kind and size.
    #[must_use]
    pub fn new(&Params { kind, width, depth }: &Params) -> Self {
        Self {
            trigger: Trigger::default(),
            li: (kind == Kind::Li).then(|| Li::new(width, depth)),
            hi: (kind == Kind::Hi).then(|| Hi::new(width, depth)),
            ho: (kind == Kind::Ho).then(|| Ho::new(width, depth)),
            homod: (kind == Kind::HoMod).then(|| HoMod::new(width, depth)),
        }
    }

    /// The atomics, and their transitions so far.
    #[must_use]
    pub fn counts(&self) -> Counts {
        let stones = (self.li.iter().flat_map(Li::stones))
            .chain(self.hi.iter().flat_map(Hi::stones))
            .chain(self.ho.iter().flat_map(Ho::stones))
            .chain(self.homod.iter().flat_map(HoMod::stones));
        stones.fold(Counts::default(), |sum, stone| Counts {
            atomics: sum.atomics + 1,
            internals: sum.internals + u64::from(stone.internals),
            externals: sum.externals + u64::from(stone.externals),
        })
    }
}
