//! The results of an experiment, as `--results` writes them.

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub const FORMAT: &str = "devs-ms-results";
pub const VERSION: u32 = 1;

#[derive(Debug, Deserialize)]
pub struct Results {
    #[serde(default)]
    pub model: String,
    pub seed: Option<u64>,
    pub replications: Option<u64>,
    pub until: Option<Value>,
    pub through: Option<Value>,
    pub warm_up: Option<Value>,
    pub shard: Option<Value>,
    pub complete: Option<bool>,
    #[serde(default)]
    pub swept: Vec<String>,
    pub points: Vec<Point>,
}

/// One combination of the swept parameters.
#[derive(Debug, Deserialize)]
pub struct Point {
    #[serde(default)]
    pub parameters: Value,
    pub statistics: Vec<Estimate>,
    #[serde(default)]
    pub runs: Vec<Run>,
}

#[derive(Debug, Deserialize)]
pub struct Run {
    pub replication: u64,
    pub fault: Option<Fault>,
}

#[derive(Debug, Deserialize)]
pub struct Fault {
    pub message: String,
}

/// A statistic's mean across replications.
#[derive(Debug, Deserialize, Serialize)]
pub struct Estimate {
    pub path: String,
    #[serde(default)]
    pub kind: String,
    pub mean: Option<f64>,
    pub half_width: Option<f64>,
    pub replications: Option<u64>,
}
