//! The threads that share out the runs of an experiment.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;

use crate::experiment::RunId;
use crate::failure::Failure;
use crate::options::Options;
use crate::plan::Plan;
use crate::program::{Launch, Program};
use crate::progress::Progress;
use crate::replication::{self, Ended};
use crate::report::Report;
use crate::results::Results;
use crate::saved::Store;

/// A model is built on the stack, and may hold large arrays. Only the pages that it touches cost memory.
const STACK_SIZE: usize = 64 << 20;

/// What all runs of a call share.
pub(crate) struct Stage<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    pub plan: &'a Plan,
    pub launch: Launch<'a>,
    pub store: Option<&'a Store>,
    pub report: &'a Mutex<Report>,
    pub progress: Progress,
    /// Ends all runs as Ctrl-C does, after an error or when the output has no reader.
    pub is_cancelled: AtomicBool,
}

/// What the runs of this call came to.
pub(crate) struct Harvest {
    pub results: Results,
    /// Without those before a checkpoint.
    pub transitions: u64,
    /// The error that ended the call early. The runs that had ended by then are kept.
    pub failure: Option<Failure>,
}

/// A panic of a model is caught before it can poison anything that matters.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does some work where there is room to build a model.
pub(crate) fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Failure> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).map_err(no_thread)?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn no_thread(cause: io::Error) -> Failure {
    Failure(format!("no thread can be started: {cause}"))
}

impl Stage<'_> {
    pub fn should_end(&self) -> bool {
        crate::interrupt::is_requested() || self.is_cancelled.load(Ordering::Relaxed)
    }

    pub fn prints_outputs(&self) -> bool {
        self.program.has_outputs && !self.options.no_outputs && self.plan.results.size() == 1
    }

    /// Performs every run of the share that has no outcome yet.
    pub fn perform(&self) -> Harvest {
        let known: BTreeSet<RunId> = self.plan.results.outcomes().map(|(id, _)| id).collect();
        let runs = || self.plan.results.share().filter(|id| !known.contains(id));
        let (count, queue) = (runs().count() as u64, Mutex::new(runs()));
        let harvest = Mutex::new(Harvest { results: self.plan.results.clone(), transitions: 0, failure: None });
        let cores = || thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
        let (working, idle) = mpsc::channel();
        thread::scope(|scope| {
            for job in 0..self.options.jobs.unwrap_or_else(cores).min(count) {
                let (queue, harvest, working) = (&queue, &harvest, working.clone());
                let work = move || {
                    self.work(&|| lock(queue).next(), harvest);
                    drop(working);
                };
                if let Err(cause) = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work) {
                    // Fewer threads give the same results.
                    if job == 0 {
                        lock(harvest).failure = Some(no_thread(cause));
                    }
                    break;
                }
            }
            drop(working);
            // A bar would be drawn over the outputs, or over what is being typed.
            if self.options.real_time.is_none() && !(self.prints_outputs() && io::stdout().is_terminal()) {
                self.progress.show((count > 1 || self.plan.end.bound().is_some()).then_some(count), &idle);
            }
        });
        let mut harvest = harvest.into_inner().unwrap_or_else(PoisonError::into_inner);
        harvest.results.conclude();
        harvest
    }

    fn work(&self, next: &dyn Fn() -> Option<RunId>, harvest: &Mutex<Harvest>) {
        while !self.should_end()
            && let Some(id) = next()
        {
            // A description can cost more than a short run, so only the first runs of a point make one.
            let is_first = {
                let point = &lock(harvest).results.points[id.point];
                point.fingerprint.is_none() || point.runs.len() == self.plan.results.points[id.point].runs.len()
            };
            let ended = replication::perform(self, id, is_first);
            let harvest = &mut *lock(harvest);
            if let Err(failure) = ended.and_then(|ended| harvest.take(id, ended)) {
                harvest.failure.get_or_insert(failure);
                self.is_cancelled.store(true, Ordering::Relaxed);
            }
        }
    }
}

impl Harvest {
    fn take(&mut self, id: RunId, ended: Ended) -> Result<(), Failure> {
        self.transitions += ended.transitions;
        let Some(outcome) = ended.outcome else { return Ok(()) };
        let point = &mut self.results.points[id.point];
        if !point.learn(ended.fingerprint, ended.statistics) {
            let run = self.results.experiment.name_of_run(&point.parameters, id.replication);
            return Err(Failure(format!("the model of {run} has another structure than in the other replications")));
        }
        point.runs.push(outcome);
        Ok(())
    }
}
