//! The network of the CD++Builder paper: it loses one packet in ten, and delays the others by up to a second.
//!
//! Here all three atomics are graphs, and the packets form a Poisson process. The delay is then an
//! M/G/1 queue, in which a packet spends 17/22 of a second on average (Pollaczek and Khinchine).

use std::collections::VecDeque;

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// The parameters of [`PacketNetwork`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// Packets a second.
    pub rate: f64,
    /// The chance that a packet is lost.
    pub loss: f64,
    /// The longest time that sending one packet takes.
    pub max_delay: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self { rate: 1.0, loss: 0.1, max_delay: 1.0 }
    }
}

graph! {
    /// Sends packets 0, 1, 2 and so on, at exponential gaps.
    #[derive(Serialize, Deserialize)]
    pub struct PacketGenerator {
        rate: f64,
        next: u32 = 0,
    }
    outputs { Packet: u32 }
    states {
        Active for cx.rng().exponential(self.rate),
    }
    internal {
        Active -> Active send Packet(self.next) { self.next += 1; }
    }
}

graph! {
    /// Loses some packets, and passes the others on at once.
    #[derive(Serialize, Deserialize)]
    pub struct PacketFilter {
        loss: f64,
        packet: u32 = 0,
    }
    inputs { PacketIn: u32 }
    outputs { PacketOut: u32 }
    states {
        Waiting,
        SendPacket for 0,
        DiscardPacket for 0,
    }
    internal {
        SendPacket -> Waiting send PacketOut(self.packet);
        DiscardPacket -> Waiting;
    }
    external {
        Waiting -> DiscardPacket on PacketIn if cx.rng().chance(self.loss);
        Waiting -> SendPacket on PacketIn(packet) { self.packet = packet; }
    }
}

graph! {
    /// Sends packets on in order, and takes a random time over each.
    #[derive(Serialize, Deserialize)]
    pub struct PacketDelay {
        max_delay: f64,
        packets: VecDeque<u32> = VecDeque::new(),
    }
    inputs { PacketIn: u32 }
    outputs { PacketOut: u32 }
    states {
        Idle,
        Sending for cx.rng().uniform(0.0..=self.max_delay),
    }
    internal {
        Sending -> Sending if self.packets.len() > 1 send PacketOut(self.packets[0]) { self.packets.pop_front(); }
        Sending -> Idle send PacketOut(self.packets[0]) { self.packets.pop_front(); }
    }
    external {
        Idle -> Sending on PacketIn(packet) { self.packets.push_back(packet); }
        Sending on PacketIn(packet) { self.packets.push_back(packet); }
    }
}

coupled! {
    /// A link that loses and delays packets.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct Network {
        /// The losses.
        pub filter: PacketFilter,
        /// The delays.
        pub delay: PacketDelay,
    }
    inputs { PacketIn: u32 }
    outputs { PacketOut: u32 }
    couplings {
        self.PacketIn -> filter.PacketIn;
        filter.PacketOut -> delay.PacketIn;
        delay.PacketOut -> self.PacketOut;
    }
    select { filter, delay }
}

coupled! {
    /// A generator in front of the network.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct PacketNetwork {
        /// The sender.
        pub generator: PacketGenerator,
        /// The link.
        pub network: Network,
    }
    outputs {
        /// A packet as it enters the network.
        PacketSent: u32,
        /// A packet as it leaves the network.
        PacketOut: u32,
    }
    couplings {
        generator.Packet -> network.PacketIn, self.PacketSent;
        network.PacketOut -> self.PacketOut;
    }
    select { network, generator }
}

impl PacketNetwork {
    /// An empty network.
    #[must_use]
    pub fn new(params: &Params) -> Self {
        let network = Network { filter: PacketFilter::new(params.loss), delay: PacketDelay::new(params.max_delay) };
        Self { generator: PacketGenerator::new(params.rate), network }
    }
}
