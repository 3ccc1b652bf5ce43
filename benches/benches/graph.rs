//! The G/G/1 example's graphs against the same atomics written by hand, timed in turn.

use std::collections::VecDeque;
use std::time::Instant;

use devs_core::HasSelect;
use devs_core::prelude::*;
use devs_examples::graphs::gg1::{Gg1, Gg1Output, Params};

const END: f64 = 1e6;
const TURNS: usize = 31;

#[derive(Debug, Atomic)]
#[devs(outputs(Job: f64), random, start = Self::internal)]
struct Arrivals {
    params: Params,
    gap: f64,
}

impl Internal for Arrivals {
    fn time_advance(&self) -> Next {
        Next::After(self.gap)
    }

    fn internal(&mut self, cx: &mut Context<Self>) {
        self.gap = cx.rng().uniform(self.params.min_gap..=self.params.max_gap);
    }
}

impl Emit for Arrivals {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Job(out.now()));
    }
}

#[derive(Debug, Atomic)]
#[devs(inputs(Job: f64), outputs(Response: f64), random)]
struct Server {
    params: Params,
    jobs: VecDeque<f64>,
    done_at: f64,
}

impl Server {
    fn serve(&mut self, cx: &mut Context<Self>) {
        self.done_at = cx.now() + cx.rng().uniform(self.params.min_service..=self.params.max_service);
    }
}

impl Internal for Server {
    fn time_advance(&self) -> Next {
        if self.jobs.is_empty() { Next::Never } else { Next::At(self.done_at) }
    }

    fn internal(&mut self, cx: &mut Context<Self>) {
        self.jobs.pop_front();
        if !self.jobs.is_empty() {
            self.serve(cx);
        }
    }
}

impl Emit for Server {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Response(out.now() - self.jobs[0]));
    }
}

impl External for Server {
    fn external(&mut self, cx: &mut Context<Self>, ServerInput::Job(job): Self::Input) {
        if self.jobs.is_empty() {
            self.serve(cx);
        }
        self.jobs.push_back(job);
    }
}

coupled! {
    struct ByHand {
        arrivals: Arrivals,
        server: Server,
    }
    outputs = Gg1Output;
    couplings {
        arrivals.Job -> server.Job;
        server.Response -> self.Response;
    }
    select { server, arrivals }
}

/// The seconds that a run takes, and the sum of its outputs.
fn lap(model: impl Model<Output = Gg1Output, Time = f64> + HasSelect) -> Result<(f64, f64), devs_core::Error> {
    let (mut sim, mut sum, start) = (Simulator::classic(model)?, 0.0, Instant::now());
    sim.run_with(..END, |_, Gg1Output::Response(response)| sum += response)?;
    Ok((start.elapsed().as_secs_f64(), sum))
}

fn main() -> Result<(), devs_core::Error> {
    let (params, mut ratios) = (Params::default(), Vec::new());
    for _ in 0..TURNS {
        let arrivals = Arrivals { params: params.clone(), gap: 0.0 };
        let server = Server { params: params.clone(), jobs: VecDeque::new(), done_at: 0.0 };
        let (graph, by_hand) = (lap(Gg1::new(&params))?, lap(ByHand { arrivals, server })?);
        assert_eq!(graph.1, by_hand.1, "the two models differ");
        ratios.push(graph.0 / by_hand.0);
    }
    ratios.sort_by(f64::total_cmp);
    let [low, median, high] = [1, 2, 3].map(|quarter| ratios[TURNS * quarter / 4]);
    println!("graph / by hand: {median:.2} (quartiles {low:.2} and {high:.2}, {TURNS} turns)");
    Ok(())
}
