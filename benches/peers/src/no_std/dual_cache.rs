//! The dual cache, with the same coupled models as ours.

use devs_benches::SetUp;
use devs_examples::dual_cache::Params;

use super::{start, xdevs};
use crate::findings;
use crate::states::{self, Query};

xdevs::component!(ident = Generator, output = { query<Query> }, state = states::Generator);

impl xdevs::Atomic for Generator {
    fn delta_int(generator: &mut Self::State) {
        generator.internal();
    }

    fn delta_ext(_: &mut Self::State, _: f64, _: &Self::Input) {}

    fn lambda(generator: &Self::State, output: &mut Self::Output) {
        _ = output.query.add_value(generator.query);
    }

    fn ta(generator: &Self::State) -> f64 {
        generator.sigma
    }
}

xdevs::component!(ident = Queue, input = { query<Query, 8> }, output = { query<Query> }, state = states::Queue);

impl xdevs::Atomic for Queue {
    fn delta_int(queue: &mut Self::State) {
        queue.internal();
    }

    fn delta_ext(queue: &mut Self::State, elapsed: f64, input: &Self::Input) {
        queue.external(elapsed, input.query.get_values());
    }

    fn lambda(queue: &Self::State, output: &mut Self::Output) {
        _ = output.query.add_value(queue.queries[0]);
    }

    fn ta(queue: &Self::State) -> f64 {
        queue.sigma
    }
}

xdevs::component!(ident = Switch, input = { query<Query> }, output = { yes<Query>, no<Query> }, state = states::Switch);

impl xdevs::Atomic for Switch {
    fn delta_int(switch: &mut Self::State) {
        switch.internal();
    }

    fn delta_ext(switch: &mut Self::State, _: f64, input: &Self::Input) {
        switch.external(input.query.get_values());
    }

    fn lambda(switch: &Self::State, output: &mut Self::Output) {
        let port = if switch.yes { &mut output.yes } else { &mut output.no };
        _ = port.add_value(switch.query);
    }

    fn ta(switch: &Self::State) -> f64 {
        switch.sigma
    }
}

xdevs::component!(ident = Collector, input = { query<Query, 10> }, state = states::Collector);

impl xdevs::Atomic for Collector {
    fn delta_int(_: &mut Self::State) {}

    fn delta_ext(collector: &mut Self::State, elapsed: f64, input: &Self::Input) {
        collector.external(elapsed, input.query.get_values());
    }

    fn lambda(_: &Self::State, _: &mut Self::Output) {}

    fn ta(_: &Self::State) -> f64 {
        f64::INFINITY
    }
}

xdevs::component!(
    ident = Client,
    output = { response<Query>, remainder<Query>, complete<Query> },
    components = { generator: Generator, queue: Queue, hit: Switch, partial: Switch },
    couplings = {
        generator.query -> queue.query,
        queue.query -> hit.query,
        hit.yes -> response,
        hit.no -> partial.query,
        partial.yes -> remainder,
        partial.no -> complete,
    }
);

xdevs::component!(
    ident = Proxy,
    input = { remainder<Query, 8>, complete<Query, 8> },
    output = { response<Query, 2> },
    components = { fast: Queue, slow: Queue },
    couplings = { remainder -> fast.query, complete -> slow.query, fast.query -> response, slow.query -> response }
);

macro_rules! dual_cache {
    ($($client:ident)*) => {
        xdevs::component!(
            ident = DualCache,
            components = { $($client: Client,)* proxy: Proxy, collector: Collector },
            couplings = {
                $($client.remainder -> proxy.remainder, $client.complete -> proxy.complete,)*
                $($client.response -> collector.query,)*
                proxy.response -> collector.query,
            }
        );
    };
}

dual_cache!(a b c d e f g h);

pub fn set_up(until: f64) -> SetUp {
    let params = std::hint::black_box(Params::default());
    let [a, b, c, d, e, f, g, h] = std::array::from_fn(|index| {
        let states::Client { generator, queue, hit, remainder } = states::Client::new(index, &params);
        Client::new(Generator::new(generator), Queue::new(queue), Switch::new(hit), Switch::new(remainder))
    });
    let [fast, slow] = states::proxy(&params).map(Queue::new);
    let model = DualCache::new(a, b, c, d, e, f, g, h, Proxy::new(fast, slow), Collector::new(Default::default()));
    start(Box::new(model), until, findings::of_dual_cache)
}
