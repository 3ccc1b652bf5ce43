//! The same work through few ports and through many: a dealer sends 1, 2, 3 and so on by each of its
//! outputs in turn, and a player keeps the sum of each of its inputs.

macro_rules! table {
    ($($port:ident)*) => {
        use devs_core::prelude::*;

        #[derive(Clone, Copy)]
        enum Turn { $($port),* }

        const TURNS: &[Turn] = &[$(Turn::$port),*];

        /// Sends one number in each unit of time.
        #[derive(Debug, Default, Atomic)]
        #[devs(outputs($($port: u64),*))]
        pub struct Dealer {
            dealt: u64,
            turn: usize,
        }

        impl Internal for Dealer {
            fn time_advance(&self) -> Next {
                Next::After(1.0)
            }

            fn internal(&mut self, _: &mut Context<Self>) {
                self.dealt += 1;
                self.turn = if self.turn + 1 == TURNS.len() { 0 } else { self.turn + 1 };
            }
        }

        impl Emit for Dealer {
            fn output(&self, out: &mut Outbox<Self>) {
                out.send(match TURNS[self.turn] {
                    $(Turn::$port => Self::Output::$port(self.dealt + 1)),*
                });
            }
        }

        /// Adds up what comes to each port.
        #[derive(Debug, Atomic)]
        #[devs(inputs($($port: u64),*), passive)]
        pub struct Player {
            /// The sums, by port.
            pub sums: [u64; TURNS.len()],
        }

        impl Default for Player {
            fn default() -> Self {
                Self { sums: [0; TURNS.len()] }
            }
        }

        impl External for Player {
            fn external(&mut self, _: &mut Context<Self>, input: Self::Input) {
                match input {
                    $(Self::Input::$port(number) => self.sums[Turn::$port as usize] += number),*
                }
            }
        }

        coupled! {
            /// Each output of the dealer goes to the player's input of the same name.
            #[derive(Debug, Default)]
            pub struct Table {
                /// The sender.
                pub dealer: Dealer,
                /// The receiver.
                pub player: Player,
            }
            couplings { $(dealer.$port -> player.$port;)* }
            select {}
        }

        impl Table {
            /// The numbers dealt, and the sum of those received.
            pub fn outcome(&self) -> crate::Outcome {
                crate::Outcome::Messages { count: self.dealer.dealt, checksum: self.player.sums.iter().sum() }
            }
        }
    };
}

/// Two ports on each atomic.
pub mod narrow {
    table!(P0 P1);
}

/// 120 ports on each atomic.
pub mod wide {
    table! {
        P0 P1 P2 P3 P4 P5 P6 P7 P8 P9 P10 P11 P12 P13 P14 P15 P16 P17 P18 P19
        P20 P21 P22 P23 P24 P25 P26 P27 P28 P29 P30 P31 P32 P33 P34 P35 P36 P37 P38 P39
        P40 P41 P42 P43 P44 P45 P46 P47 P48 P49 P50 P51 P52 P53 P54 P55 P56 P57 P58 P59
        P60 P61 P62 P63 P64 P65 P66 P67 P68 P69 P70 P71 P72 P73 P74 P75 P76 P77 P78 P79
        P80 P81 P82 P83 P84 P85 P86 P87 P88 P89 P90 P91 P92 P93 P94 P95 P96 P97 P98 P99
        P100 P101 P102 P103 P104 P105 P106 P107 P108 P109 P110 P111 P112 P113 P114 P115 P116 P117 P118 P119
    }
}
