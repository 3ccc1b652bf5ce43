//! Replications, their intervals, and the forms of standard output.

use serde_json::{Value, json};

use crate::call::{DUAL_CACHE, Folder, METER, MMC, call, csv_rows, mean, reply, statistic};

#[test]
fn one_run_prints_its_outputs_and_then_its_statistics() {
    let reply = call(METER, "--through 3").ends(0, &["6 transitions in", "a second"]);
    let lines: Vec<String> =
        reply.out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let headline = "Meter: seed 0, ended at 3 (horizon), 6 transitions";
    assert_eq!(
        lines[..7],
        ["1 Tick 1", "2 Tick 2", "3 Tick 3", "", headline, "", "statistic kind value min max observations"]
    );
    // The sum is 0, 1 and 3 for one unit of time each, and reaches 6 at the end.
    assert_eq!(
        lines[8..],
        ["total.terms counter 3 - - -", "total.sum level 1.33333 0 6 -", "total.gaps tally 1 1 1 3"]
    );
}

#[test]
fn every_format_holds_the_outputs() {
    assert_eq!(
        call(METER, "--until 00:01:00:000 --set period=25.5 --format cdpp").done(),
        "00:00:25:500 tick 1\n00:00:51:000 tick 2\n"
    );
    let results = call(METER, "--until 2 --format json").json();
    assert_eq!(results["outputs"], json!([{"time": 1.0, "port": "Tick", "value": 1}]));
    let rows = csv_rows(&call(METER, "--until 2 --format csv").done());
    assert_eq!(rows[0][..6], ["time", "port", "value", "statistic", "kind", "mean"]);
    assert_eq!(rows[1][..4], ["1", "Tick", "1", ""]);
    assert_eq!(rows[3][..6], ["", "", "", "total.terms", "counter", "1"]);
    assert_eq!(csv_rows(&call(METER, "--no-outputs --format csv").done())[0][0], "statistic");
}

#[test]
fn a_run_ends_at_its_bound_or_when_passive_or_when_asked() {
    for (arguments, stop, time, terms) in [
        ("--until 3", "horizon", "3", 2.0),
        ("--through 3", "horizon", "3", 3.0),
        ("--set ticks=2", "horizon", "5", 2.0),
        ("--set ticks=70 --until inf", "passive", "70", 70.0),
        ("--set mishap.kind=stop", "requested", "3", 3.0),
    ] {
        let results = call(METER, &format!("{arguments} --format json")).json();
        let run = &results["points"][0]["runs"][0];
        assert_eq!((&run["stop"], &run["time"], mean(&results, 0, "total.terms")), (&json!(stop), &json!(time), terms));
    }
}

#[test]
fn statistics_start_anew_after_the_warm_up() {
    let results = call(METER, "--warm-up 3 --format json").json();
    assert_eq!(mean(&results, 0, "total.terms"), 2.0, "the ticks at 3 and 4");
    assert_eq!(mean(&results, 0, "total.sum"), 8.0, "6 from 3 to 4, and 10 from 4 to 5");
    call(METER, "--warm-up 4 --set mishap.kind=stop").ends(0, &["ended within the warm-up"]);
}

#[test]
fn standard_output_is_the_same_for_any_number_of_jobs() {
    for format in ["text", "json", "csv"] {
        let with = |flags| {
            call(MMC, &format!("--until 20 --replications 7 --sweep servers=2,3 --format {format} {flags}")).done()
        };
        let alone = with("--jobs 1");
        assert_eq!([with("--jobs 2"), with("--jobs 9"), with("")], [&*alone; 3]);
        assert_ne!(with("--seed 1").replace("seed 1", "seed 0").replace("\"seed\": 1", "\"seed\": 0"), alone);
    }
}

#[test]
fn a_replication_alone_is_the_same_as_among_the_others() {
    let all = call(MMC, "--until 20 --replications 4 --seed 9 --format json").json();
    let alone = call(MMC, "--until 20 --replication 2 --seed 9 --format json").json();
    let runs = &all["points"][0]["runs"];
    assert_eq!(alone["points"][0]["runs"], json!([runs[2]]));
    assert_ne!(runs[2]["statistics"], runs[3]["statistics"]);
}

#[test]
fn the_interval_is_students() {
    let results = call(METER, "--replications 5 --format json").json();
    let runs = results["points"][0]["runs"].as_array().unwrap();
    let values: Vec<f64> = runs.iter().map(|run| run["statistics"][0]["value"].as_f64().unwrap()).collect();
    let average = values.iter().sum::<f64>() / 5.0;
    let deviation = (values.iter().map(|value| (value - average).powi(2)).sum::<f64>() / 4.0).sqrt();
    let half_width = statistic(&results, 0, "clocks[0].draws")["half_width"].as_f64().unwrap();
    assert!((mean(&results, 0, "clocks[0].draws") - average).abs() < 1e-12);
    assert!((half_width - 2.776_445 * deviation / 5_f64.sqrt()).abs() < 1e-6);
}

#[test]
fn a_tally_without_observations_has_no_mean() {
    let results = call(METER, "--until 1 --replications 2 --format json").json();
    let draws = statistic(&results, 0, "clocks[0].draws");
    assert_eq!((&draws["mean"], &draws["replications"]), (&Value::Null, &json!(0)));
}

#[test]
fn results_record_the_parameters_the_seed_and_the_versions() {
    let folder = Folder::new();
    let printed = folder
        .call(METER, "--seed 18446744073709551615 --set period=0.1 --replications 2 --results r.json --format json");
    assert_eq!(printed.done(), folder.text("r.json"));
    let results = folder.json("r.json");
    assert_eq!((&results["seed"], &results["points"][0]["parameters"]["period"]), (&json!(u64::MAX), &json!(0.1)));
    assert_eq!(results["versions"], json!({"devs_ms": env!("CARGO_PKG_VERSION"), "model": "1.2"}));
    assert_eq!(folder.names(), ["r.json"]);
}

#[cfg(unix)]
#[test]
fn a_failed_replication_is_named_and_repeatable_and_the_others_are_kept() {
    for (kind, cause) in [("fail", "failed: the spring broke"), ("panic", "panicked: the glass cracked")] {
        let folder = Folder::new();
        let flags = "--set mishap.chance=0.5 --sweep period=0.5 --replications 12 --seed 4 --results r.json";
        let err = folder.call(METER, &format!("--set mishap.kind={kind} {flags}")).ends(1, &[]).err;
        let results = folder.json("r.json");
        let runs = results["points"][0]["runs"].as_array().unwrap();
        let failed: Vec<&Value> = runs.iter().filter(|run| run["stop"] == "fault").collect();
        assert!((1..12).contains(&failed.len()) && runs.len() == 12);
        assert_eq!(statistic(&results, 0, "total.terms")["replications"], 12 - failed.len());
        assert_eq!(mean(&results, 0, "total.terms"), 9.0);

        let (run, fault) =
            (format!("replication {}", failed[0]["replication"]), format!("at time 1.5, `clocks[0]` {cause}"));
        assert!(err.contains(&format!("{run} with period=0.5: {fault}")), "{err}");
        let command = err.lines().find_map(|line| line.strip_prefix("  repeat it with: ")).unwrap();
        reply(folder.command("sh", "-c").arg(command)).ends(1, &[&format!("{run}: {fault}")]);
    }
}

#[test]
fn a_model_that_fails_to_build_or_start_is_a_failed_run() {
    call(METER, "--set mishap.kind=panic --set mishap.tick=0").ends(1, &["at time 0, `clocks[0]` panicked"]);
    call(METER, "--set period=0 --loop-limit 50 --no-outputs").ends(1, &["50 steps", "--loop-limit 50"]);
    let reply = call(METER, "--sweep clocks=0,1").ends(1, &["clocks=0", "a meter needs a clock", "--set clocks=0"]);
    assert!(reply.out.contains("total.terms") && reply.out.contains("1 run failed"));
}

#[test]
fn the_dual_cache_agrees_with_theory() {
    let results = call(DUAL_CACHE, "--until 500 --warm-up 10 --replications 10 --format json").json();
    let half_width = statistic(&results, 0, "collector.response_time")["half_width"].as_f64().unwrap();
    assert!(half_width < 0.002 && (mean(&results, 0, "collector.response_time") - 0.086_295).abs() < 2.0 * half_width);
}

/// Of 200 true 95% intervals, 180 to 198 cover with a probability above 99.8%.
#[test]
fn intervals_cover_erlangs_values_in_about_95_percent_of_200_experiments() {
    let mut covered = [0; 2];
    for seed in 0..200 {
        let results =
            call(MMC, &format!("--seed {seed} --replications 5 --warm-up 30 --until 400 --format json")).json();
        for (count, (path, erlang)) in covered.iter_mut().zip([("queue.wait", 0.35556), ("queue.length", 2.8444)]) {
            let half_width = statistic(&results, 0, path)["half_width"].as_f64().unwrap();
            *count += u32::from((mean(&results, 0, path) - erlang).abs() <= half_width);
        }
    }
    println!("covered: {covered:?}");
    assert!(covered.iter().all(|count| (180..=198).contains(count)), "{covered:?}");
}
