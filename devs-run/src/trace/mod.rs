//! The observer behind `--trace`.

mod filter;
mod line;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::rc::Rc;

use devs_core::description::Body;
use devs_core::{Crossing, Description, Direction, Observer, State, Time, Transition};
pub(crate) use filter::Filter;
use line::{Layout, Line};
use serde::Serialize;

use crate::clock::{Clock, Moment};
use crate::experiment::{Experiment, Versions};
use crate::failure::Failure;
use crate::results::Ending;
use crate::value::{Value, shown};

#[derive(Clone)]
pub(crate) struct Settings {
    pub path: PathBuf,
    pub filter: Filter,
    pub from: Moment,
    pub until: Moment,
}

#[derive(Serialize)]
struct Header<'a> {
    format: &'static str,
    version: u32,
    formalism: &'a str,
    seed: u64,
    replication: u64,
    parameters: &'a Value,
    versions: &'a Versions,
    description: &'a Description,
}

/// The simulator holds one copy, and the program another.
#[derive(Clone)]
pub(crate) struct Tracer(Rc<RefCell<Trace>>);

struct Trace {
    settings: Settings,
    clock: Clock,
    /// `None` before the header, and after an error.
    file: Option<(BufWriter<File>, Layout)>,
    is_listening: bool,
    error: Option<io::Error>,
}

impl Tracer {
    pub fn new(settings: Settings, clock: Clock) -> Self {
        Self(Rc::new(RefCell::new(Trace { settings, clock, file: None, is_listening: false, error: None })))
    }

    /// Creates the file, and writes its header.
    pub fn open(
        &self,
        experiment: &Experiment,
        replication: u64,
        parameters: &Value,
        description: &Description,
    ) -> Result<(), Failure> {
        let trace = &mut *self.0.borrow_mut();
        let Settings { path, filter, .. } = &trace.settings;
        filter.check(description)?;
        let is_csv = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"));
        let layout = if is_csv { Layout::Csv(watched_names(description)) } else { Layout::JsonLines };
        let Experiment { formalism, seed, versions, .. } = experiment;
        let (format, version) = ("devs-ms-trace", 1);
        let header = Header { format, version, formalism, seed: *seed, replication, parameters, versions, description };
        let file = File::create(path).map_err(|cause| Failure::writing(path, &cause))?;
        let mut file = BufWriter::with_capacity(1 << 16, file);
        trace.error = layout.write_header(&mut file, &header).err();
        trace.file = Some((file, layout));
        Ok(())
    }

    /// Starts to write what it is shown.
    pub fn listen(&self) {
        self.0.borrow_mut().is_listening = true;
    }

    /// Hands what is buffered to the system, or gives the first error since the last call.
    pub fn flush(&self) -> io::Result<()> {
        let trace = &mut *self.0.borrow_mut();
        let result = trace.error.take().map_or_else(|| trace.file.as_mut().map_or(Ok(()), |it| it.0.flush()), Err);
        result.inspect_err(|_| trace.file = None)
    }

    /// Writes the last line.
    pub fn end(&self, time: Moment, stop: Ending, message: Option<&str>) {
        self.0.borrow_mut().write(time, Line { event: "end", stop: Some(stop), message, ..Line::default() });
    }

    #[inline(never)]
    fn state<T: Time>(&self, event: &'static str, state: &State<'_, T>) {
        let (trace, time) = (&mut *self.0.borrow_mut(), Moment::of(state.time()));
        if trace.covers(time) && trace.settings.filter.picks(state.path()) {
            let mut watch = Vec::new();
            state.watched(|name, field| watch.push((name, shown(field))));
            let (path, due) = (Some(state.path()), Some(state.due().as_f64()));
            let state = Some(format!("{:?}", state.model()));
            trace.write(time, Line { event, path, state, due, watch, ..Line::default() });
        }
    }
}

fn watched_names(description: &Description) -> Vec<String> {
    let names = description.models.iter().flat_map(|model| match &model.body {
        Body::Atomic(atomic) => &atomic.watched[..],
        _ => &[],
    });
    names.cloned().collect::<BTreeSet<_>>().into_iter().collect()
}

impl Trace {
    fn covers(&self, time: Moment) -> bool {
        self.is_listening && time < self.settings.until
    }

    fn write(&mut self, time: Moment, mut line: Line) {
        if let (Some((file, layout)), None) = (&mut self.file, &self.error) {
            line.t = (self.clock.seconds)(time);
            line.clock = self.clock.has_ticks.then(|| (self.clock.text)(time));
            self.error = layout.write(file, &line).err();
        }
    }
}

impl<T: Time> Observer<T> for Tracer {
    fn start(&mut self, state: &State<'_, T>) {
        self.state("start", state);
    }

    fn transition(&mut self, kind: Transition, state: &State<'_, T>) {
        let event = match kind {
            Transition::Internal => "internal",
            Transition::External => "external",
            _ => "confluent",
        };
        self.state(event, state);
    }

    #[inline(never)]
    fn message(&mut self, crossing: &Crossing<'_, T>) {
        let (trace, time) = (&mut *self.0.borrow_mut(), Moment::of(crossing.time()));
        if trace.covers(time) && trace.settings.filter.picks(crossing.path()) {
            let is_output = crossing.direction() == Direction::Output;
            let line = Line {
                event: if is_output { "output" } else { "input" },
                path: Some(crossing.path()),
                port: Some(crossing.port()),
                value: Some(format!("{:?}", crossing.payload())),
                from: crossing.sender().filter(|_| !(is_output && crossing.is_atomic())),
                ..Line::default()
            };
            trace.write(time, line);
        }
    }
}
