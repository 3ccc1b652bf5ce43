//! One run, from its parameters or its checkpoint to its outcome.

use std::io::ErrorKind;
use std::sync::atomic::Ordering;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use devs_core::{Error, Stop};

use crate::clock::{End, Moment};
use crate::estimate::{self, Estimate};
use crate::experiment::RunId;
use crate::failure::{Failure, note};
use crate::live::{self, Arrival};
use crate::panics;
use crate::progress::Gauge;
use crate::real_time::{RealTime, Wake};
use crate::results::{Ending, FaultRecord, Outcome};
use crate::run::{Refusal, Run, Start};
use crate::saved::Standing;
use crate::trace::Tracer;
use crate::value::Value;
use crate::workers::{Stage, lock};

/// The most steps between two looks at the clock, the files and Ctrl-C.
const LONGEST_SLICE: u64 = 1 << 15;

#[derive(Default)]
pub(crate) struct Ended {
    /// `None` if the run was interrupted.
    pub outcome: Option<Outcome>,
    /// The names and kinds of the outcome's figures.
    pub statistics: Vec<Estimate>,
    pub fingerprint: Option<u32>,
    /// Without those before the checkpoint.
    pub transitions: u64,
}

/// Why a run cannot go on.
enum Trouble {
    /// The run has failed, and the experiment goes on.
    Fault(FaultRecord),
    /// The whole call has.
    Failure(Failure),
}

impl From<Failure> for Trouble {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        let path = if let Error::Fault(fault) = &error { Some(fault.path().to_owned()) } else { None };
        Self::Fault(FaultRecord { path, message: error.to_string() })
    }
}

struct Replication<'a> {
    stage: &'a Stage<'a>,
    id: RunId,
    run: Box<dyn Run>,
    standing: Standing,
    tracer: Option<Tracer>,
    /// When the trace begins, until it has.
    trace_from: Option<Moment>,
    /// The number of steps to take at a time. It follows the model's speed.
    slice: u64,
    saved_at: Instant,
    gauge: Gauge<'a>,
}

/// The wall clock of a real-time run, and its live inputs.
struct Pace<'a> {
    clock: RealTime,
    arrivals: Option<&'a Receiver<Arrival>>,
}

/// `is_first` says that no run of this point has ended in this call, so the model has yet to be checked.
pub(crate) fn perform(stage: &Stage, id: RunId, is_first: bool) -> Result<Ended, Failure> {
    let Stage { program, plan, options, .. } = stage;
    let gauge = stage.progress.gauge();
    let saved = plan.saved.get(&id);
    let tracer = plan.trace.clone().map(|settings| Tracer::new(settings, program.clock));
    let start = Start {
        seed: plan.results.experiment.seed,
        replication: id.replication,
        checkpoint: saved.map(|(_, checkpoint)| checkpoint),
        loop_limit: options.loop_limit,
        tracer: tracer.clone(),
    };
    let unbuilt = |message| {
        let (fault, time) = (Some(FaultRecord { path: None, message }), (program.clock.text)(program.clock.zero));
        let (replication, statistics) = (id.replication, Vec::new());
        let outcome = Outcome { replication, stop: Ending::Fault, time, transitions: 0, statistics, fault };
        Ok(Ended { outcome: Some(outcome), ..Ended::default() })
    };
    let run =
        match (panics::catch(|| (stage.launch)(&plan.results.points[id.point].parameters, start)), &options.resume) {
            (Ok(Ok(run)), _) => run,
            (Ok(Err(Refusal::Checkpoint(cause))), Some(file)) => return Err(Failure::in_file(file, cause)),
            (Ok(Err(refusal)), _) => return unbuilt(refusal.to_string()),
            (Err(panic), _) => return unbuilt(format!("building the model panicked: {panic}")),
        };
    let standing = saved.map(|(standing, _)| standing.clone()).unwrap_or_default();
    let trace_from = plan.trace.as_ref().map(|settings| settings.from);
    let mut replication =
        Replication { stage, id, run, standing, tracer, trace_from, slice: 1, saved_at: Instant::now(), gauge };
    let ended = replication.perform(is_first, saved.is_some());
    // A model that panicked half way through a transition may panic again as it is dropped.
    let _ = panics::catch(|| drop(replication));
    ended
}

impl Replication<'_> {
    fn perform(&mut self, is_first: bool, is_resumed: bool) -> Result<Ended, Failure> {
        let (mut ended, before) = (Ended::default(), self.run.transitions());
        let played = panics::catch(|| {
            ended.fingerprint = self.describe(is_first)?;
            self.begin(is_resumed)?;
            if let Some(store) = self.stage.store.filter(|_| is_first) {
                // A state that serde cannot save should come to light before a long run, not after it.
                self.run.checkpoint().map_err(|cause| Failure::in_file(&store.path, cause))?;
            }
            self.play()
        });
        let (stop, fault) = match played {
            Ok(Ok(stop)) => (stop, None),
            Ok(Err(Trouble::Fault(fault))) => (Ending::Fault, Some(fault)),
            Ok(Err(Trouble::Failure(failure))) => return Err(failure),
            Err(panic) => (Ending::Fault, Some(self.blame(&panic))),
        };
        if let Some(tracer) = &self.tracer {
            tracer.end(self.run.now(), stop, fault.as_ref().map(|fault| fault.message.as_str()));
        }
        self.flush_trace()?;
        let (transitions, time) = (self.run.transitions(), (self.stage.program.clock.text)(self.run.now()));
        ended.transitions = transitions - before;
        if stop != Ending::Interrupted {
            let found = if fault.is_none() { self.run.statistics() } else { Vec::new() };
            let statistics;
            (ended.statistics, statistics) = found.into_iter().map(estimate::split).unzip();
            ended.outcome =
                Some(Outcome { replication: self.id.replication, stop, time, transitions, statistics, fault });
        }
        Ok(ended)
    }

    fn blame(&mut self, panic: &str) -> FaultRecord {
        match self.run.fault() {
            Some(fault) => FaultRecord { path: Some(fault.path().to_owned()), message: format!("{fault}: {panic}") },
            None => FaultRecord { path: None, message: format!("the model panicked: {panic}") },
        }
    }

    /// Opens the trace, and gives the checksum of the description if one was made.
    fn describe(&mut self, is_first: bool) -> Result<Option<u32>, Failure> {
        if !is_first && self.tracer.is_none() {
            return Ok(None);
        }
        let (results, description) = (&self.stage.plan.results, self.run.description());
        if let Some(tracer) = &self.tracer {
            tracer.open(
                &results.experiment,
                self.id.replication,
                &results.points[self.id.point].parameters,
                &description,
            )?;
        }
        Ok(serde_json::to_vec(&description).ok().map(|json| crc32fast::hash(&json)))
    }

    fn begin(&mut self, is_resumed: bool) -> Result<(), Trouble> {
        let Stage { program, plan, .. } = self.stage;
        let now = (program.clock.text)(self.run.now());
        if plan.end.bound().is_some_and(|bound| bound < self.run.now()) {
            return Err(Failure(format!("the run is at {now} already: give a later --until")).into());
        }
        if !is_resumed {
            self.run.start()?;
        }
        let queued = self.standing.inputs.clone();
        for file in plan.inputs.iter().filter(|file| !queued.contains(&file.checksum)) {
            if let Some(early) = file.events.first().filter(|event| event.time < self.run.now()) {
                let cause = format!("the time is before {now}, where the checkpoint stands");
                return Err(Failure::at_line(&file.path, early.line, cause).into());
            }
            file.events.iter().try_for_each(|event| self.inject(event.time, &event.message))?;
            self.standing.inputs.push(file.checksum);
        }
        if self.stage.prints_outputs() {
            let (swept, has_statistics) = (&plan.results.experiment.swept, !self.run.statistics().is_empty());
            lock(self.stage.report).begin_outputs(program.clock, swept, has_statistics);
        }
        Ok(())
    }

    fn inject(&mut self, time: Moment, message: &Value) -> Result<(), Trouble> {
        let reader = self.stage.program.reader.expect("only a reader gives messages");
        let input = (reader.decode)(message).map_err(|cause| Failure(cause.to_string()))?;
        Ok(self.run.inject(time, input)?)
    }

    fn play(&mut self) -> Result<Ending, Trouble> {
        let Stage { program, options, .. } = self.stage;
        let arrivals = options.real_time.map(|_| live::listen(program.reader, lock(&program.channel).take()));
        let mut pace = options.real_time.map(|speed| Pace { clock: RealTime::new(speed), arrivals: arrivals.as_ref() });
        let ending = self.advance(&mut pace);
        if let Some(pace) = pace {
            note(format_args!("real time: {}", pace.clock.lateness()));
        }
        let ending = ending?;
        self.save()?;
        if ending != Ending::Interrupted && self.warm_up().is_some() {
            let run = self.stage.plan.results.experiment.name_of_run(self.parameters(), self.id.replication);
            note(format_args!("warning: {run} ended within the warm-up, so its statistics are empty"));
            self.run.reset_statistics();
        }
        if ending != Ending::Interrupted {
            self.run.finish()?;
        }
        Ok(ending)
    }

    fn parameters(&self) -> &Value {
        &self.stage.plan.results.points[self.id.point].parameters
    }

    /// The end of the warm-up, until it has passed.
    fn warm_up(&self) -> Option<Moment> {
        self.stage.plan.warm_up.filter(|_| !self.standing.is_warm)
    }

    /// Runs to the end in slices, and halts on the way where the warm-up ends and the trace begins.
    fn advance(&mut self, pace: &mut Option<Pace>) -> Result<Ending, Trouble> {
        let end = self.stage.plan.end;
        let mut stop = self.standing.is_stopped.then_some(Stop::Requested);
        loop {
            self.pass_marks();
            match stop {
                Some(Stop::Requested) => return Ok(Ending::Requested),
                Some(Stop::Passive) => return Ok(Ending::Passive),
                Some(_) => return Ok(Ending::Horizon),
                None if self.stage.should_end() => return Ok(Ending::Interrupted),
                None => {}
            }
            let mark = self.warm_up().into_iter().chain(self.trace_from).filter(|mark| end.includes(*mark)).min();
            let goal = mark.map_or(end, End::Before);
            // A trace must not move the clock of a passive model on, or it would change the statistics.
            let is_trace_only = end == End::Passive && mark.is_some() && self.warm_up().is_none();
            stop = match pace {
                _ if is_trace_only && self.is_over(pace) => Some(Stop::Passive),
                Some(pace) => self.paced_slice(pace, goal)?,
                None => self.slice(if is_trace_only { 1 } else { self.slice }, goal)?,
            };
            stop = stop.filter(|stop| *stop != Stop::Horizon || mark.is_none());
            self.standing.is_stopped = stop == Some(Stop::Requested);
            self.attend()?;
        }
    }

    fn is_over(&self, pace: &Option<Pace>) -> bool {
        self.run.next_time().is_none() && pace.as_ref().is_none_or(|pace| pace.arrivals.is_none())
    }

    fn pass_marks(&mut self) {
        let now = self.run.now();
        if self.warm_up().is_some_and(|time| time <= now) {
            self.run.reset_statistics();
            self.standing.is_warm = true;
        }
        if let (Some(_), Some(tracer)) = (self.trace_from.take_if(|time| *time <= now), &self.tracer) {
            tracer.listen();
            self.run.show_states();
        }
    }

    fn slice(&mut self, steps: u64, goal: End) -> Result<Option<Stop>, Error> {
        let began = Instant::now();
        let stop = if self.stage.prints_outputs() {
            let report = &mut *lock(self.stage.report);
            self.run.run_at_most(steps, goal, &mut |time, port, payload| report.output(time, port, payload))
        } else {
            self.run.run_at_most(steps, goal, &mut |_, _, _| {})
        };
        let is_quick = began.elapsed() < Duration::from_millis(20);
        self.slice = if is_quick { steps * 2 } else { steps / 2 }.clamp(1, LONGEST_SLICE);
        stop
    }

    /// Waits a little, takes a live input, or runs the next instant when the wall clock has reached it.
    fn paced_slice(&mut self, pace: &mut Pace, goal: End) -> Result<Option<Stop>, Trouble> {
        let (clock, now) = (self.stage.program.clock, self.run.now());
        // No step is taken, but a stop that the model asked for as it started comes to light.
        if let Some(stop) = self.run.run_at_most(0, goal, &mut |_, _, _| {})? {
            return Ok(Some(stop));
        }
        let next = self.run.next_time().filter(|next| goal.includes(*next));
        let due = next.or(goal.bound()).unwrap_or(clock.never);
        match (pace.clock.wait((clock.seconds)(now), (clock.seconds)(due), &mut pace.arrivals), next) {
            (Wake::Early, _) => {}
            (Wake::Input(seconds, arrival), _) => match (arrival, (clock.nearest)(seconds).max(now)) {
                (Arrival::Line(message), time) => self.inject(time, &message)?,
                (Arrival::Input(input), time) => self.run.inject(time, input)?,
            },
            (Wake::Due, None) => return Ok(self.slice(self.slice, goal)?),
            (Wake::Due, Some(next)) => {
                pace.clock.note((clock.seconds)(next));
                return Ok(self.slice(self.slice, End::Through(next))?.filter(|stop| *stop == Stop::Requested));
            }
        }
        Ok(None)
    }

    /// What is done between two slices.
    fn attend(&mut self) -> Result<(), Failure> {
        let Stage { program, plan, options, store, .. } = self.stage;
        if let Some(bound) = plan.end.bound() {
            self.gauge.set((program.clock.seconds)(self.run.now()) / (program.clock.seconds)(bound));
        }
        // The run is of no more use when nobody reads it, unless it has files to write.
        let has_files = options.results.is_some() || options.checkpoint.is_some() || options.trace.is_some();
        if self.stage.prints_outputs() && !lock(self.stage.report).flush()? && !has_files {
            self.stage.is_cancelled.store(true, Ordering::Relaxed);
        }
        self.flush_trace()?;
        if store.is_some_and(|store| self.saved_at.elapsed().as_secs_f64() >= store.interval) {
            self.save()?;
        }
        Ok(())
    }

    fn flush_trace(&self) -> Result<(), Failure> {
        match (self.tracer.as_ref().map(Tracer::flush), &self.stage.plan.trace) {
            (Some(Err(cause)), _) if cause.kind() == ErrorKind::BrokenPipe => {
                self.stage.is_cancelled.store(true, Ordering::Relaxed);
                Ok(())
            }
            (Some(Err(cause)), Some(settings)) => Err(Failure::writing(&settings.path, &cause)),
            _ => Ok(()),
        }
    }

    fn save(&mut self) -> Result<(), Failure> {
        let Some(store) = self.stage.store else { return Ok(()) };
        let checkpoint = self.run.checkpoint().map_err(|cause| Failure::in_file(&store.path, cause))?;
        store.put(self.id, self.standing.clone(), checkpoint)?;
        self.saved_at = Instant::now();
        Ok(())
    }
}
