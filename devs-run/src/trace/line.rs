//! One event of a trace, as a line of JSON or a row of CSV.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::results::Ending;
use crate::spreadsheet::{self, number};
use crate::value::Value;

/// docs/formats.md gives the meaning of each key.
#[derive(Default, Serialize)]
pub(super) struct Line<'a> {
    pub t: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clock: Option<String>,
    pub event: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub port: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<String>,
    /// JSON writes infinity as `null`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub due: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
    pub watch: Vec<(&'static str, Value)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop: Option<Ending>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<&'a str>,
}

fn as_object<S: Serializer>(fields: &[(&'static str, Value)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(fields.iter().map(|(name, value)| (name, value.defined())))
}

pub(super) enum Layout {
    JsonLines,
    /// With a column for each name of a watched field.
    Csv(Vec<String>),
}

impl Layout {
    pub fn write_header(&self, out: &mut dyn Write, header: &impl Serialize) -> io::Result<()> {
        match self {
            Self::JsonLines => write_json(out, header),
            Self::Csv(watched) => {
                let fixed = ["time", "event", "path", "port", "value", "from", "state", "due"].map(String::from);
                spreadsheet::write_row(out, fixed.into_iter().chain(watched.iter().map(|name| format!("watch.{name}"))))
            }
        }
    }

    pub fn write(&self, out: &mut dyn Write, line: &Line) -> io::Result<()> {
        let Self::Csv(watched) = self else { return write_json(out, line) };
        let (time, due) = (number(Some(line.t)), number(line.due));
        let value = line.value.as_deref().or(line.stop.map(Ending::name));
        let state = line.state.as_deref().or(line.message);
        let fixed = [Some(&*time), Some(line.event), line.path, line.port, value, line.from, state, Some(&*due)];
        let field = |name: &String| line.watch.iter().find(|(it, _)| it == name)?.1.defined().map(Value::to_string);
        let fields: Vec<_> = watched.iter().map(field).collect();
        let cells = fixed.into_iter().chain(fields.iter().map(Option::as_deref));
        spreadsheet::write_row(out, cells.map(Option::unwrap_or_default))
    }
}

fn write_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    out.write_all(b"\n")
}
