//! Reporting the runs that failed, each with the command that repeats it.

use std::borrow::Cow;

use super::Program;
use crate::failure::note;
use crate::parameters;
use crate::results::Results;
use crate::value::Value;

/// Gives whether there were any.
pub(super) fn report_faults(program: &Program, results: &Results, defaults: &Value, loop_limit: Option<u64>) -> bool {
    const SHOWN: usize = 100;
    let experiment = &results.experiment;
    let faults = || results.outcomes().filter_map(|(id, run)| Some((id, run.fault.as_ref()?)));
    for (id, fault) in faults().take(SHOWN) {
        let parameters = &results.points[id.point].parameters;
        let mut flags = settings(program, parameters, defaults);
        flags.extend(experiment.flags_of_run(id.replication));
        flags.extend(program.warm_up.filter(|_| experiment.warm_up.is_none()).map(|_| ("--warm-up", "0".to_owned())));
        flags.extend(loop_limit.map(|steps| ("--loop-limit", steps.to_string())));
        let run = experiment.name_of_run(parameters, id.replication);
        note(format_args!("error: {run}: {}\n  repeat it with: {}", fault.message, command(&flags)));
    }
    let count = faults().count();
    if count > SHOWN {
        note(format_args!("error: {} more runs failed; --results lists them all", count - SHOWN));
    }
    count > 0
}

/// A `--set` for each parameter that is not at its default.
fn settings(program: &Program, parameters: &Value, defaults: &Value) -> Vec<(&'static str, String)> {
    let (parameters, defaults) = ((program.normalise)(parameters).unwrap_or_default(), parameters::listed(defaults));
    let changed = parameters::listed(&parameters).into_iter().filter(|parameter| !defaults.contains(parameter));
    changed.map(|(name, value)| ("--set", format!("{name}={value}"))).collect()
}

fn command(flags: &[(&str, String)]) -> String {
    let program = std::env::args_os().next().unwrap_or_default();
    let flags = flags.iter().map(|(flag, value)| format!(" {flag} {}", for_shell(value)));
    format!("{}{}", for_shell(&program.to_string_lossy()), flags.collect::<String>())
}

fn for_shell(word: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:=,+@".contains(c) || (cfg!(windows) && c == '\\');
    match word {
        _ if !word.is_empty() && word.chars().all(is_plain) => word.into(),
        _ if cfg!(windows) => format!("\"{}\"", word.replace('"', "\\\"")).into(),
        _ => format!("'{}'", word.replace('\'', r"'\''")).into(),
    }
}
