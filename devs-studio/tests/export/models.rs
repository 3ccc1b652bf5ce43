//! Models that between them use all that an export must carry.

use std::collections::VecDeque;

use devs_core::cdpp;
use devs_core::prelude::*;

graph! {
    /// Applies every function that draws nothing. "Quotes", a backslash \ and */ stay text ??/
    #[devs(time = Millis)]
    pub struct Calculator {
        x: f64 = 0.0,
        y: f64 = -1.5,
        class: i64 = 0,
        odd: bool = false,
        seen: VecDeque<i64> = VecDeque::from([4, -5]),
        waited: f64 = 0.0,
    }
    inputs { X: f64, N: i32, Forget: () }
    outputs { R: f64, I: i64, B: bool }
    states { Idle, Reals for 0.0104 + self.x.abs().min(1.0), Integers for 0 }
    internal {
        Reals -> Idle send R(self.x / self.y), R(self.y / self.x), R(self.x % self.y), R(self.y % self.x),
            R(-self.x - (self.y - 1.0) * 2.0), R(self.x.max(self.y)), R(self.x.powf(self.y)), R(self.x.sqrt()),
            R(self.x.exp().min(1e6)), R(self.x.ln()), R(self.x.floor()), R(self.x.ceil()), R(self.x.round()),
            R(cdpp::round(self.x)), R(cdpp::compare(self.x, 0.0, 7.0, 8.0, 9.0)), R(self.waited),
            B(cdpp::between(-1.0, self.x, 2.5)), I(self.x as u8 as i64), I(self.x as i32 as i64) { self.y = self.x; }
        Integers -> Idle if !self.seen.is_empty() && self.seen[0] < 0 || self.class == 9
            send I(self.class / 2), I(self.class % -3), I(self.class.abs().min(8).max(self.seen[0])), B(self.odd)
            { self.seen.pop_front(); }
        Integers -> Idle send I(if self.odd { self.seen.len() as i64 } else { -self.class }), R(self.class as f64 / 2.0) {
            self.seen.pop_front();
            if self.class <= 0 { self.seen.push_back(self.class); } else if self.odd != (self.class > 5) { self.seen.push_back(1); }
        }
    }
    external {
        Idle -> Reals on X(x) { self.x = x; self.waited = cx.elapsed().as_f64(); }
        Reals on X { self.waited = cx.remaining().as_f64() + cx.now().as_f64(); }
        Idle -> Integers on N(n) { self.class = n as i64; self.odd = n % 2 != 0; }
        Idle on Forget { self.seen.clear(); }
    }
}

pub const CALCULATIONS: &str = "0 X 2.5\n0.25 X 9\n2 X -2.5\n4 X 0\n6 X 0\n8 X 300.49\n10 X 800\n12 X -0.5
13 N -7\n14 N 9\n15 N -4\n16 N 6\n17 N -1\n18 Forget null\n19 N 3\n20 N 0\n2592000 X 0.5";

graph! {
    /// A lock with all that a .cdd can hold.
    #[devs(time = Millis)]
    pub struct Lock {
        code: u32,
        fee: f64,
        value: f64 = 0.0,
        tries: i32 = -1,
        open: bool = false,
    }
    inputs { Key: u32, Coin: f64, Bolt: bool }
    outputs { Alarm: i32, Change: f64, Opened: bool }
    states { Shut, Judging for 0, Open for self.fee * 2.0 + 0.001, Blocked }
    internal {
        Judging -> Shut send Alarm(self.tries), Opened(self.open) {
            if self.tries >= 1 {
                self.tries = 0;
                if self.open { self.value = 0.0; } else { self.value = -self.value.abs().max(0.1); }
            } else {
                self.tries += 1;
                self.open = !self.open;
            }
        }
        Open -> Shut send Change((self.value - self.fee).min(2.0) / 4.0), Opened(true) { self.value = 0.0; }
    }
    external {
        Shut -> Open on Key(key) if key == self.code && self.fee <= self.value;
        Shut -> Blocked on Key(0 | 13);
        Shut -> Judging on Key(key) if key > 5 || self.open;
        Shut on Coin(coin) { self.value += if coin > 1.0 { coin * 1.5 } else { coin }; }
        Blocked -> Shut on Bolt(false);
        Open -> Open on _;
        Shut | Blocked | Judging on _;
    }
}

pub const PICKING: &str =
    "1 Key 7\n2 Coin 0.25\n3 Coin 2\n4 Key 7\n4.5 Bolt true\n9 Key 9\n10 Key 2\n11 Key 13\n12 Key 7
13 Bolt true\n14 Bolt false\n15 Key 8\n16 Key 8\n17 Coin 1\n18 Key 7\n30 Key 1\n31 Key 6\n32 Key 6";

graph! {
    /// Draws in every way, and sends which guard held.
    #[devs(exclusive)]
    pub struct Dice {
        side: i32 = 0,
    }
    inputs { Throw: i32 }
    outputs { R: f64, I: i32, B: bool }
    states { Still, Rolling for 0.5 }
    internal {
        Rolling -> Still send I(self.side), I(cx.rng().uniform(-2..5)), R(cx.rng().uniform(1.0..3.0)),
            R(cx.rng().normal(1.0, 2.0)), R(cx.rng().exponential(0.5)), B(cx.rng().chance(0.3)), R(cdpp::rand(2.0, 4.0, cx));
    }
    external {
        Still -> Rolling on Throw(force) if force < 5 { self.side = 1; }
        Still -> Rolling on Throw(force) if force > 3 { self.side = 2; }
    }
}

graph! {
    /// Sends its number after each period, and then what it heard last.
    pub struct Voice {
        number: u32,
        period: f64,
        heard: u32 = 0,
    }
    inputs { Hear: u32 }
    outputs { Say: u32 }
    states { Speaking for self.period }
    internal { Speaking -> Speaking send Say(self.number * 100 + self.heard % 100); }
    external { Speaking on Hear(word) { self.heard = self.heard * 3 % 97 + word / 100; } }
}

coupled! {
    /// Ties that a set rule settles, an array and a loop.
    #[devs(allow(feedback))]
    pub struct Choir {
        lead: Voice,
        rest: Vec<Voice>,
        bass: Voice,
        absent: Option<Voice>,
    }
    inputs { Cue: u32 }
    outputs { Sung: u32 }
    couplings {
        self.Cue -> rest[_].Hear;
        lead.Say -> rest[1].Hear, absent.Hear, self.Sung;
        rest[i].Say -> rest[i + 1].Hear if i + 1 < self.rest.len();
        rest[_].Say -> self.Sung;
        bass.Say -> lead.Hear, bass.Hear, self.Sung;
    }
    select { lead if rest & bass, bass, rest, lead, absent }
}

impl Choir {
    pub fn new() -> Self {
        let rest = [2, 3, 4].map(|number| Voice::new(number, 2.0)).into();
        Self { lead: Voice::new(1, 1.0), rest, bass: Voice::new(5, 3.0), absent: None }
    }
}

/// Counts words.
#[derive(Debug, Default, Atomic)]
#[devs(inputs(Word: String), passive)]
pub struct Scribe {
    #[devs(statistic)]
    words: Counter,
}

impl External for Scribe {
    fn external(&mut self, _: &mut Context<Self>, _: Self::Input) {}
}

graph! {
    #[devs(finish = Self::forget)]
    pub struct Namer {
        names: Vec<String> = Vec::new(),
    }
    inputs { Number: u32 }
    outputs { Name: String }
    states { Idle, Naming for 1 }
    internal { Naming -> Idle send Name(self.names.concat()); }
    external { Idle -> Naming on Number(number) { self.names.push(format!("\"{number}\"")); } }
}

impl Namer {
    fn forget(&mut self, _: &mut Context<Self>) {
        self.names.clear();
    }
}

coupled! {
    /// All that cannot be exported.
    pub struct Office {
        namers: [Namer; 2],
        scribe: Scribe,
    }
    inputs { Any: u32, Text: u32, First: u32 }
    couplings {
        self.Any -> namers[|number| *number as usize % 2].Number;
        self.First -> namers[0].Number;
        self.Text -> scribe.Word via |number| number.to_string();
        namers[_].Name -> scribe.Word;
    }
    select { namers }
}

pub fn office() -> devs_core::Description {
    Simulator::classic(Office { namers: Default::default(), scribe: Scribe::default() }).unwrap().description()
}

pub const OFFICE_NOTES: [&str; 8] = [
    "`Namer`: `finish = Self::forget`",
    "`Scribe`: its behaviour, which is Rust and not a graph",
    "`Scribe`: its statistics are not reported: `words`",
    "`Namer`: `names: Vec<String>`",
    "`Namer`: `self.names.concat()`",
    r#"`Namer`: `self.names.push(format!("\"{number}\""));`"#,
    "the coupling `self.Any -> namers[|number| *number as usize % 2].Number` is left out",
    "the translation in `self.Text -> scribe.Word via |number| number.to_string()`",
];

/// The lock's description, with every name changed to one that could break generated code.
pub fn with_awkward_names() -> serde_json::Value {
    let mut text = serde_json::to_string(&Simulator::classic(Lock::new(7, 0.5)).unwrap().description()).unwrap();
    let changes = [
        ("Lock", r#"../a\"\"\"\n*/ 'b' ??/"#),
        ("Shut", "in"),
        ("Open", "IN"),
        ("Judging", r#"\"); exit(3); //\r"#),
        ("Blocked", "é"),
        ("tries", "errno"),
        ("open", "self"),
        ("fee", "$0 @1 % #macro(x)"),
        ("A lock with all that a .cdd can hold.", r#"\"\"\"\nraise 1\u2028*/ ' \\"#),
    ];
    for (name, awkward) in changes {
        text = text.replace(&format!("\"{name}\""), &format!("\"{awkward}\""));
    }
    serde_json::from_str(&text).unwrap()
}
