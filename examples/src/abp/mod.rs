//! The alternating bit protocol: packets get through a network that loses some, each exactly once.

mod receiver;
mod sender;
mod subnet;

use devs_core::prelude::*;
use devs_models::Replay;
pub use receiver::*;
pub use sender::*;
use serde::{Deserialize, Serialize};
pub use subnet::*;

/// The parameters of [`Abp`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// How many packets the sender is asked for. With 0, it waits for the input `Send`.
    pub packets: u32,
    /// When it is asked.
    pub request_at: Millis,
    /// How long the sender prepares a packet, and the receiver its answer.
    pub preparation: Millis,
    /// How long the sender waits for the answer.
    pub timeout: Millis,
    /// How long a subnet takes.
    pub transit: Millis,
    /// The probability that a subnet passes a message.
    pub reliability: f64,
    /// The messages, counted from 1, that the outward subnet loses whatever its reliability.
    pub outward_losses: Vec<u64>,
    /// The same for the return subnet.
    pub return_losses: Vec<u64>,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            packets: 20,
            request_at: Millis::new(10_000),
            preparation: Millis::new(10_000),
            timeout: Millis::new(20_000),
            transit: Millis::new(3_000),
            reliability: 0.95,
            outward_losses: Vec::new(),
            return_losses: Vec::new(),
        }
    }
}

impl Params {
    /// The losses of the run that Cadmium's authors recorded, and no others.
    #[must_use]
    pub fn recorded() -> Self {
        Self { reliability: 1.0, outward_losses: vec![8, 20], return_losses: vec![14], ..Self::default() }
    }
}

/// A numbered packet with its bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Packet {
    /// Its number within the request, from 1.
    pub number: u32,
    /// It alternates from one packet to the next, so that a repeat can be told from a new one.
    pub bit: bool,
}

coupled! {
    /// A subnet in each direction.
    #[derive(Debug, Serialize, Deserialize)]
    #[devs(time = Millis)]
    pub struct Network {
        /// Carries packets to the receiver.
        pub outward: Subnet<Packet>,
        /// Carries bits back.
        pub back: Subnet<bool>,
    }
    inputs { Packet: Packet, Ack: bool }
    outputs { Packet: Packet, Ack: bool }
    couplings {
        self.Packet -> outward.In;
        outward.Out -> self.Packet;
        self.Ack -> back.In;
        back.Out -> self.Ack;
    }
}

coupled! {
    /// A sender and a receiver, with a network between them.
    #[derive(Debug, Serialize, Deserialize)]
    #[devs(time = Millis)]
    pub struct Abp {
        /// Asks for the packets of the parameters.
        pub user: Replay<u32, Millis>,
        /// Sends each packet until it is acknowledged.
        pub sender: Sender,
        /// Delays messages, and loses some.
        pub network: Network,
        /// Acknowledges each packet.
        pub receiver: Receiver,
    }
    inputs { Send: u32 }
    outputs { Sent: u32, Acknowledged: u32 }
    couplings {
        self.Send, user.Out -> sender.Send;
        sender.Packet -> network.Packet;
        sender.Packet -> self.Sent via |packet| packet.number;
        network.Packet -> receiver.Packet;
        receiver.Ack -> network.Ack;
        network.Ack -> sender.Ack;
        sender.Acknowledged -> self.Acknowledged;
    }
}

impl Abp {
    /// The protocol at rest.
    #[must_use]
    pub fn new(params: &Params) -> Self {
        Self {
            user: Replay::new((params.packets > 0).then_some((params.request_at, params.packets))),
            sender: Sender::new(params.preparation, params.timeout),
            network: Network {
                outward: Subnet::new(params.transit, params.reliability, params.outward_losses.clone()),
                back: Subnet::new(params.transit, params.reliability, params.return_losses.clone()),
            },
            receiver: Receiver::new(params.preparation),
        }
    }
}
