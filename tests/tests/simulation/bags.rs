//! Bags of messages that carry nothing, which the kernel only counts.

use devs_core::prelude::*;
use devs_models::Replay;

/// Reads at most two messages of each bag, and notes how many the bag had.
#[derive(Debug, Clone, Default, Atomic)]
#[devs(inputs(Knock: ()), passive)]
struct Door {
    bags: Vec<(f64, usize)>,
    answered: usize,
}

impl External for Door {
    fn external(&mut self, _: &mut Context<Self>, _: Self::Input) {
        self.answered += 1;
    }

    fn external_bag(&mut self, cx: &mut Context<Self>, bag: impl Iterator<Item = Self::Input>) {
        self.bags.push((cx.now(), bag.size_hint().0));
        bag.take(2).for_each(|knock| self.external(cx, knock));
    }
}

coupled! {
    struct Street {
        caller: Replay<()>,
        single: Door,
        row: Vec<Door>,
    }
    inputs { Knock: () }
    couplings {
        self.Knock, caller.Out -> single.Knock, row[_].Knock;
    }
}

#[test]
fn each_is_delivered_and_those_left_unread_are_dropped() {
    let caller = Replay::new([(1.0, ()), (1.0, ()), (1.0, ()), (2.0, ())]);
    let mut sim =
        Simulator::parallel(Street { caller, single: Door::default(), row: vec![Door::default(); 70] }).unwrap();
    sim.inject(1.0, StreetInput::Knock(())).unwrap();
    sim.run(..).unwrap();
    for door in sim.model().row.iter().chain([&sim.model().single]) {
        assert_eq!(door.bags, [(1.0, 4), (2.0, 1)]);
        assert_eq!(door.answered, 2 + 1);
    }
}
