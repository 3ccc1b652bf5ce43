//! The dual cache, with the same coupled models as ours.

use devs_examples::dual_cache::{CLIENTS, Params};
use xdevs::modeling::Coupled;

use super::atomic::atomic;
use super::coupled;
use crate::states::{self, Collector, Query};

fn client(name: &str, states: states::Client) -> Coupled {
    let mut client = coupled::<Query>(name, &[], &["response", "remainder", "complete"]);
    client.add_component(atomic("generator", states.generator, [], ["out"]));
    client.add_component(atomic("queue", states.queue, ["in"], ["out"]));
    client.add_component(atomic("hit", states.hit, ["in"], ["no", "yes"]));
    client.add_component(atomic("remainder", states.remainder, ["in"], ["no", "yes"]));
    client.add_ic("generator", "out", "queue", "in");
    client.add_ic("queue", "out", "hit", "in");
    client.add_ic("hit", "no", "remainder", "in");
    client.add_eoc("hit", "yes", "response");
    client.add_eoc("remainder", "yes", "remainder");
    client.add_eoc("remainder", "no", "complete");
    client
}

fn proxy(params: &Params) -> Coupled {
    let mut proxy = coupled::<Query>("proxy", &["remainder", "complete"], &["response"]);
    for ((name, port), state) in [("fast", "remainder"), ("slow", "complete")].into_iter().zip(states::proxy(params)) {
        proxy.add_component(atomic(name, state, ["in"], ["out"]));
        proxy.add_eic(port, name, "in");
        proxy.add_eoc(name, "out", "response");
    }
    proxy
}

pub fn model() -> Coupled {
    let params = Params::default();
    let mut model = Coupled::new("dual cache");
    model.add_component(Box::new(proxy(&params)));
    model.add_component(atomic("collector", Collector::default(), ["in"], []));
    model.add_ic("proxy", "response", "collector", "in");
    for index in 0..CLIENTS {
        let name = format!("client {index}");
        model.add_component(Box::new(client(&name, states::Client::new(index, &params))));
        model.add_ic(&name, "remainder", "proxy", "remainder");
        model.add_ic(&name, "complete", "proxy", "complete");
        model.add_ic(&name, "response", "collector", "in");
    }
    model
}
