//! The settings that decide an experiment's results, as its files record them.

use serde::{Deserialize, Serialize};

use crate::value::Value;

/// One run of an experiment.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct RunId {
    /// The position of its parameters in the grid.
    pub point: usize,
    pub replication: u64,
}

/// Times are kept as text, which is exact.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Experiment {
    pub model: String,
    pub formalism: String,
    pub versions: Versions,
    pub seed: u64,
    pub replications: u64,
    /// The only replication, if one was picked.
    pub replication: Option<u64>,
    pub until: Option<String>,
    pub through: Option<String>,
    pub warm_up: Option<String>,
    pub inputs: Vec<InputRecord>,
    pub swept: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Versions {
    pub devs_ms: String,
    pub model: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct InputRecord {
    /// As it was given to `--input`.
    pub file: String,
    pub checksum: u32,
}

/// The most runs in an experiment.
pub(crate) const RUN_LIMIT: u64 = 100_000_000;

impl Experiment {
    /// The run at a position in the order of the results: by point, then by replication.
    pub fn run(&self, position: u64) -> RunId {
        let point = usize::try_from(position / self.replications).unwrap_or(usize::MAX);
        RunId { point, replication: self.replication.unwrap_or(position % self.replications) }
    }

    /// The first setting in which two experiments differ, with both its values.
    pub fn difference(&self, other: &Self) -> Option<(&'static str, String, String)> {
        let mut settings = self.settings().into_iter().zip(other.settings());
        settings.find(|(ours, theirs)| ours != theirs).map(|((name, ours), (_, theirs))| (name, ours, theirs))
    }

    fn settings(&self) -> [(&'static str, String); 12] {
        let or_none = |text: Option<String>| text.filter(|it| !it.is_empty()).unwrap_or_else(|| "none".to_owned());
        let checksums: Vec<String> = self.inputs.iter().map(|input| input.checksum.to_string()).collect();
        [
            ("the model", self.model.clone()),
            ("the formalism", self.formalism.clone()),
            ("the model's version", or_none(self.versions.model.clone())),
            ("the version of DEVS-MS", self.versions.devs_ms.clone()),
            ("--seed", self.seed.to_string()),
            ("--replication", or_none(self.replication.map(|it| it.to_string()))),
            ("--replications", self.replications.to_string()),
            ("--until", or_none(self.until.clone())),
            ("--through", or_none(self.through.clone())),
            ("--warm-up", or_none(self.warm_up.clone())),
            ("the checksum of --input", or_none(Some(checksums.join(", ")))),
            ("--sweep", or_none(Some(self.swept.join(", ")))),
        ]
    }

    /// The swept parameters' values at a point.
    pub fn coordinates(&self, parameters: &Value) -> Vec<Value> {
        self.swept.iter().map(|name| parameters.at(name).cloned().unwrap_or_default()).collect()
    }

    /// `replication 3 with servers=2`.
    pub fn name_of_run(&self, parameters: &Value, replication: u64) -> String {
        let pairs = self.swept.iter().zip(self.coordinates(parameters)).map(|(name, value)| format!("{name}={value}"));
        let lead = if self.swept.is_empty() { "" } else { " with " };
        format!("replication {replication}{lead}{}", pairs.collect::<Vec<_>>().join(", "))
    }

    /// The flags that repeat one run, apart from its parameters.
    pub fn flags_of_run(&self, replication: u64) -> Vec<(&'static str, String)> {
        let mut flags = vec![("--seed", self.seed.to_string()), ("--replication", replication.to_string())];
        flags.push(match &self.through {
            Some(time) => ("--through", time.clone()),
            None => ("--until", self.until.clone().unwrap_or_else(|| "inf".to_owned())),
        });
        flags.extend(self.warm_up.clone().map(|time| ("--warm-up", time)));
        flags.extend(self.inputs.iter().map(|input| ("--input", input.file.clone())));
        flags
    }
}
