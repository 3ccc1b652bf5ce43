//! NetSwitch: a switch that sends jobs to two processors in turn.

use std::collections::VecDeque;

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// A job, known by its number.
pub type Job = u32;

/// The parameters of [`NetSwitch`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// How long a processor works on a job.
    pub processing_time: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self { processing_time: 3.0 }
    }
}

/// Sends each job on at once, by its two outputs in turn.
#[derive(Debug, Default, Atomic, Serialize, Deserialize)]
#[devs(inputs(In: Job), outputs(First: Job, Second: Job))]
pub struct Switch {
    jobs: VecDeque<Job>,
    /// Whether the next job goes to the second output.
    #[devs(watch)]
    second: bool,
}

impl Internal for Switch {
    fn time_advance(&self) -> Next {
        if self.jobs.is_empty() { Next::Never } else { Next::Now }
    }

    fn internal(&mut self, _: &mut Context<Self>) {
        self.jobs.pop_front();
        self.second = !self.second;
    }
}

impl Emit for Switch {
    fn output(&self, out: &mut Outbox<Self>) {
        let job = self.jobs[0];
        out.send(if self.second { Self::Output::Second(job) } else { Self::Output::First(job) });
    }
}

impl External for Switch {
    fn external(&mut self, _: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(job) = input;
        self.jobs.push_back(job);
    }
}

/// Works on a job for a fixed time, and ignores the jobs that come meanwhile.
#[derive(Debug, Atomic, Serialize, Deserialize)]
#[devs(inputs(In: Job), outputs(Out: Job))]
pub struct Processor {
    processing_time: f64,
    job: Job,
    done_at: f64,
    /// Whether it is at work.
    #[devs(watch)]
    busy: bool,
    /// The jobs done.
    #[devs(statistic)]
    pub done: Counter,
    /// The jobs that came while it was at work.
    #[devs(statistic)]
    pub ignored: Counter,
}

impl Processor {
    /// An idle processor.
    #[must_use]
    pub fn new(processing_time: f64) -> Self {
        Self { processing_time, job: 0, done_at: 0.0, busy: false, done: Counter::new(), ignored: Counter::new() }
    }
}

impl Internal for Processor {
    fn time_advance(&self) -> Next {
        if self.busy { Next::At(self.done_at) } else { Next::Never }
    }

    fn internal(&mut self, _: &mut Context<Self>) {
        self.busy = false;
        self.done.increment();
    }
}

impl Emit for Processor {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(self.job));
    }
}

impl External for Processor {
    fn external(&mut self, cx: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(job) = input;
        if self.busy {
            self.ignored.increment();
        } else {
            (self.job, self.done_at, self.busy) = (job, cx.now() + self.processing_time, true);
        }
    }
}

coupled! {
    /// A switch in front of two processors.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct NetSwitch {
        /// Shares out the jobs.
        pub switch: Switch,
        /// Gets the first job, the third, and so on.
        pub first: Processor,
        /// Gets the other jobs.
        pub second: Processor,
    }
    inputs { In: Job }
    outputs { Out: Job }
    couplings {
        self.In -> switch.In;
        switch.First -> first.In;
        switch.Second -> second.In;
        first.Out, second.Out -> self.Out;
    }
    // A processor that is just done takes the job of that instant.
    select { first, second, switch }
}

impl NetSwitch {
    /// The network, idle until a job is injected.
    #[must_use]
    pub fn new(params: &Params) -> Self {
        let processor = || Processor::new(params.processing_time);
        Self { switch: Switch::default(), first: processor(), second: processor() }
    }
}
