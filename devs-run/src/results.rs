//! The results of an experiment or of one share, as `--results` stores them.

use std::path::Path;

use devs_core::__private::file;
use serde::{Deserialize, Serialize};

use crate::estimate::{Estimate, Figure, Quantiles};
use crate::experiment::{Experiment, RUN_LIMIT, RunId};
use crate::failure::Failure;
use crate::shard::Shard;
use crate::text;
use crate::value::Value;

const FORMAT: &str = "devs-ms-results";
const VERSION: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Results {
    format: String,
    version: u32,
    #[serde(flatten)]
    pub experiment: Experiment,
    pub shard: Option<Shard>,
    /// Whether every run of the share has ended.
    pub complete: bool,
    pub points: Vec<Point>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Point {
    pub parameters: Value,
    /// A checksum of the model's description.
    pub fingerprint: Option<u32>,
    pub statistics: Vec<Estimate>,
    pub runs: Vec<Outcome>,
}

/// How one run ended.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub replication: u64,
    pub stop: Ending,
    /// The exact text of the time at the end.
    pub time: String,
    pub transitions: u64,
    /// In the order of the point's statistics; empty after a fault.
    pub statistics: Vec<Figure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fault: Option<FaultRecord>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Ending {
    Horizon,
    Passive,
    Requested,
    Interrupted,
    Fault,
}

impl Ending {
    pub fn name(self) -> &'static str {
        match self {
            Self::Horizon => "horizon",
            Self::Passive => "passive",
            Self::Requested => "requested",
            Self::Interrupted => "interrupted",
            Self::Fault => "fault",
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct FaultRecord {
    /// The atomic, unless the model could not be built.
    pub path: Option<String>,
    pub message: String,
}

impl Results {
    /// An experiment of which nothing has run.
    pub fn new(experiment: Experiment, shard: Option<Shard>, points: Vec<Value>) -> Self {
        let blank = |parameters| Point { parameters, fingerprint: None, statistics: Vec::new(), runs: Vec::new() };
        let points = points.into_iter().map(blank).collect();
        Self { format: FORMAT.to_owned(), version: VERSION, experiment, shard, complete: false, points }
    }

    /// The number of runs in all shares together.
    pub fn size(&self) -> u64 {
        self.experiment.replications.saturating_mul(self.points.len() as u64)
    }

    /// The runs that belong to this share, in order.
    pub fn share(&self) -> impl Iterator<Item = RunId> {
        self.shard.unwrap_or(Shard::WHOLE).positions(self.size()).map(|position| self.experiment.run(position))
    }

    /// The runs that have ended.
    pub fn outcomes(&self) -> impl Iterator<Item = (RunId, &Outcome)> {
        let points = self.points.iter().enumerate();
        points
            .flat_map(|(point, it)| it.runs.iter().map(move |run| (RunId { point, replication: run.replication }, run)))
    }

    /// Whether the points have these parameters.
    pub fn has_points<'a>(&self, points: impl Iterator<Item = &'a Value>) -> bool {
        // As JSON, since a struct comes back from a file as a map, and perhaps in another order.
        let json = |value: &Value| serde_json::to_value(value).ok();
        self.points.iter().map(|point| json(&point.parameters)).eq(points.map(json))
    }

    /// Puts the runs in order, and estimates the statistics from them.
    pub fn conclude(&mut self) {
        let mut quantiles = Quantiles::default();
        for Point { statistics, runs, .. } in &mut self.points {
            runs.sort_by_key(|run| run.replication);
            for (at, estimate) in statistics.iter_mut().enumerate() {
                estimate.update(runs.iter().filter_map(|run| run.statistics.get(at)), &mut quantiles);
            }
        }
        self.complete = self.share().eq(self.outcomes().map(|(id, _)| id));
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("results have only text for keys") + "\n"
    }

    pub fn write(&self, path: &Path) -> Result<(), Failure> {
        file::replace(path, self.to_json().as_bytes()).map_err(|cause| Failure::writing(path, &cause))
    }

    pub fn read(path: &Path) -> Result<Self, Failure> {
        Self::parse(path, &text::read(path, text::STORED_LIMIT)?)
    }

    pub fn parse(path: &Path, content: &str) -> Result<Self, Failure> {
        #[derive(Deserialize)]
        struct Label {
            format: String,
            version: u32,
        }
        let damaged = |error: serde_json::Error| {
            Failure::at_line(path, error.line(), format_args!("the results are damaged: {}", text::json_cause(&error)))
        };
        match serde_json::from_str(content) {
            Ok(Label { format, version }) if format == FORMAT && version > VERSION => {
                let cause = format!("the results have format version {version}: use the later release that wrote them");
                return Err(Failure::in_file(path, cause));
            }
            Ok(Label { format, .. }) if format == FORMAT => {}
            Err(error) if content.contains(FORMAT) => return Err(damaged(error)),
            _ => return Err(Failure::in_file(path, "this is not a results file")),
        }
        let results: Self = serde_json::from_str(content).map_err(damaged)?;
        results.check().map_err(|cause| Failure::in_file(path, format_args!("the results are damaged: {cause}")))?;
        Ok(results)
    }

    /// What the rest of the program relies on.
    pub fn check(&self) -> Result<(), &'static str> {
        if !(1..=RUN_LIMIT).contains(&self.size()) {
            return Err("the number of runs is impossible");
        }
        if self.shard.is_some_and(|Shard { index, count }| !(1..=count).contains(&index)) {
            return Err("the share is not from 1 to the number of shares");
        }
        let mut share = self.share();
        for (id, run) in self.outcomes() {
            if !share.any(|it| it == id) {
                return Err("a run is repeated, out of order or from another share");
            }
            if run.fault.is_none() && run.statistics.len() != self.points[id.point].statistics.len() {
                return Err("a run has the wrong number of statistics");
            }
        }
        Ok(())
    }
}

impl Point {
    /// Takes what a run or a share knows of the model here. It is false if that contradicts what is known.
    #[must_use]
    pub fn learn(&mut self, fingerprint: Option<u32>, statistics: Vec<Estimate>) -> bool {
        let is_alike =
            |(ours, theirs): (&Estimate, &Estimate)| (&ours.path, &ours.kind) == (&theirs.path, &theirs.kind);
        if fingerprint.is_some_and(|theirs| *self.fingerprint.get_or_insert(theirs) != theirs) {
            return false;
        }
        if self.statistics.is_empty() {
            self.statistics = statistics;
            return true;
        }
        statistics.is_empty()
            || (statistics.len() == self.statistics.len() && self.statistics.iter().zip(&statistics).all(is_alike))
    }
}
