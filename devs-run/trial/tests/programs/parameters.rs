//! `--set`, `--params`, `--sweep` and `--help`.

use serde_json::json;

use crate::call::{Folder, METER, MMC, RELAY, call, csv_rows, mean};

#[test]
fn help_lists_the_parameters_with_their_defaults() {
    let help = call(METER, "--help").done();
    for text in ["period        = 1\n", "mishap.tick   = 3\n", "ticks         = none\n", "[default: 5]", "ports: Add"] {
        assert!(help.contains(text), "{text:?} is not in {help}");
    }
    assert_eq!(call(METER, "--version").done(), format!("Meter 1.2, DEVS-MS {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn an_ability_that_is_off_is_hidden_and_explained() {
    assert!(!call(MMC, "--help").done().contains("--checkpoint"));
    call(MMC, "--checkpoint saved").refused(&["`.checkpoints()`"]);
    call(MMC, "--input jobs.csv").refused(&["`.inputs()`"]);
}

#[test]
fn flags_override_files_and_files_override_defaults() {
    let folder = Folder::new();
    folder.write("p.toml", "clocks = 2\nperiod = 0.5\n[mishap]\ntick = 7\n");
    folder.write(
        "p.json",
        "\u{feff}// two clocks\r\n{\r\n\"clocks\": 2, \"period\": 0.5, \"mishap\": {\"tick\": 7}}\r\n",
    );
    for file in ["p.toml", "p.json"] {
        let results = folder.call(METER, &format!("--set period=2 --params {file} --format json")).json();
        let mishap = json!({"kind": "None", "tick": 7, "chance": 1.0});
        let parameters = json!({"clocks": 2, "period": 2.0, "ticks": null, "mishap": mishap});
        assert_eq!(results["points"][0]["parameters"], parameters);
        assert_eq!(mean(&results, 0, "total.terms"), 4.0, "two clocks tick at 2 and 4");
    }
}

#[test]
fn sweeps_make_a_grid_in_which_the_last_varies_fastest() {
    let rows = csv_rows(&call(METER, "--sweep clocks=1..=3 --sweep period=1,2 --format csv").done());
    assert_eq!(rows[0][..5], ["clocks", "period", "statistic", "kind", "mean"]);
    let terms =
        rows.iter().filter(|row| row[2] == "total.terms").map(|row| format!("{} {} {}", row[0], row[1], row[4]));
    assert_eq!(terms.collect::<Vec<_>>(), ["1 1 4", "1 2 2", "2 1 8", "2 2 4", "3 1 12", "3 2 6"]);
}

#[test]
fn a_swept_value_may_hold_commas_within_brackets() {
    let results = call(MMC, "--until 1 --sweep service=uniform(0.1,0.2),constant(0.1) --format json").json();
    assert_eq!(results["points"].as_array().unwrap().len(), 2);
}

#[test]
fn a_wrong_name_gets_a_suggestion_and_a_wrong_value_is_named() {
    for (arguments, words) in [
        ("--set peroid=2", &["`peroid`", "did you mean `period`"][..]),
        ("--sweep mishap.chanse=0,1", &["did you mean `mishap.chance`"]),
        ("--set period=fast", &["`period`", "`fast` is not a number"]),
        ("--set clocks=-1", &["`clocks`", "`-1`"]),
        ("--sweep clocks=1,2.5", &["`2.5` is not a whole number"]),
        ("--set mishap.kind=Pnic", &["did you mean `Panic`"]),
        ("--set period", &["NAME=VALUE"]),
        ("--sweep period=1,,2", &["a value is missing"]),
        ("--sweep period=1 --sweep period=2", &["swept twice"]),
        ("--sweep clocks=1..4", &["`clocks=1..4`", "as in 1..=4"]),
        ("--sweep period=0.5..=1.5", &["whole numbers", "list other values"]),
        ("--sweep clocks=1..=2000 --sweep ticks=1..=2000", &["limit of 1000000 points"]),
        ("--replications 200000000", &["limit of 100000000 runs"]),
        ("--until soon", &["--until", "`soon`"]),
        ("--until -1", &["--until", "`-1`"]),
        ("--until 1 --through 2", &["cannot be used with"]),
        ("--replications 0", &["from 1"]),
        ("--replications 3 --replication 3", &["count from 0"]),
        ("--warm-up 5", &["no time for statistics"]),
        ("--replicatons 2", &["--replications"]),
    ] {
        call(METER, arguments).refused(words);
    }
    call(RELAY, "--set period=2").refused(&["no parameter `period`"]);
}

#[test]
fn a_bad_file_of_parameters_gets_its_line() {
    let folder = Folder::new();
    for (name, content, words) in [
        ("p.toml", "clocks = 2\nperoid = 1\n".to_owned(), ["p.toml:2", "did you mean `period`"]),
        ("p.toml", "\n\nperiod = \"fast\"\n".to_owned(), ["p.toml:3", "`fast`"]),
        ("p.toml", "clocks = 2\nperiod =\u{a0}1\n".to_owned(), ["p.toml:2", "no-break space"]),
        ("p.json", "{\n“clocks”: 2}".to_owned(), ["p.json:2", "curly quotes"]),
        ("p.toml", "clocks = 2\nclocks = 3\n".to_owned(), ["p.toml:2", "duplicate"]),
        ("p.json", "{\"clocks\": 2,\n \"period\" 1}".to_owned(), ["p.json:2", "expected `:`"]),
        ("p.json", format!("{{\"clocks\": {}", "[".repeat(100_000)), ["p.json:1", "limit of 127"]),
        ("p.toml", format!("clocks = {}", "[".repeat(100_000)), ["p.toml:1", ""]),
    ] {
        folder.write(name, content);
        folder.call(METER, &format!("--params {name}")).refused(&words);
    }
    folder.call(METER, "--params absent.toml").refused(&["absent.toml", "cannot be read"]);
}

#[test]
fn the_description_follows_the_parameters() {
    let description = call(METER, "--describe --set clocks=3").json();
    let root = &description["models"][description["root"].as_u64().unwrap() as usize];
    assert_eq!(root["name"], "Meter");
    assert_eq!(root["body"]["coupled"]["components"][0]["elements"][0]["count"], 3);
}

#[test]
fn a_word_without_its_flag_is_told_which_it_needs() {
    let folder = Folder::new();
    folder.write("p.toml", "");
    for (flags, advice) in [
        ("period=2", "write --set period=2"),
        ("--until 3 period=2", "write --set period=2"),
        ("--real-time 60", "write --real-time=60"),
        ("p.toml", "after --params"),
        ("mrge", "merge"),
    ] {
        folder.call(METER, flags).refused(&[advice]);
    }
}
