//! The table as Markdown.

use crate::race::{Entry, Lap, Quartiles};

/// Prints each figure as it comes, and keeps the times behind them for a second table.
pub struct Report {
    times: Vec<String>,
}

impl Report {
    pub fn begin() -> Self {
        println!("| row | measure | median | quartiles | rounds |\n|---|---|---|---|---|");
        Self { times: Vec::new() }
    }

    pub fn figure(&self, row: &str, measure: &str, sample: Quartiles, unit: fn(f64) -> String) {
        let Quartiles { lower, median, upper, count } = sample;
        let spread = if count > 1 { format!("{} to {}", unit(lower), unit(upper)) } else { String::new() };
        println!("| {row} | {measure} | {} | {spread} | {count} |", unit(median));
    }

    pub fn missing(&self, row: &str, measure: &str, why: &str) {
        println!("| {row} | {measure} | {why} | | |");
    }

    pub fn times(&mut self, row: &str, entry: &Entry) {
        let cells = match &entry.turns {
            Ok(turns) => {
                let median = |part: fn(&Lap) -> f64| time(Quartiles::of(turns.iter().map(part)).median);
                let (set_up, run, pace) = (median(|lap| lap.set_up), median(|lap| lap.run), median(Lap::pace));
                format!("{set_up} | {run} | {} | {pace} | {}", turns[0].outcome.events(), turns.len())
            }
            Err(why) => format!("cannot run: {why} | | | |"),
        };
        self.times.push(format!("| {row} | {} | {cells} |", entry.contestant.name));
    }

    pub fn end(self) {
        if !self.times.is_empty() {
            println!(
                "\n| row | contestant | set-up | run | events | each event | rounds |\n|---|---|---|---|---|---|---|"
            );
            println!("{}", self.times.join("\n"));
        }
    }
}

/// Three significant digits, or all the whole ones.
pub fn number(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

pub fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", number(seconds / size))
}

pub fn bytes(bytes: f64) -> String {
    if bytes < 1e6 { format!("{} bytes", number(bytes)) } else { format!("{} MB", number(bytes / 1e6)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_have_three_digits_and_a_unit() {
        assert_eq!([number(0.08629), number(1.104), number(680.4)], ["0.0863", "1.10", "680"]);
        assert_eq!([time(12.34), time(0.001_234), time(4.56e-8)], ["12.3 s", "1.23 ms", "45.6 ns"]);
        assert_eq!([bytes(32.04), bytes(1.5e9)], ["32.0 bytes", "1500 MB"]);
    }
}
