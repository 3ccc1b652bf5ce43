//! `--checkpoint` and `--resume`.

use devs_core::{Checkpoint, Simulator};
use devs_run_trial::meter::{Meter, Params};

use crate::call::{DUAL_CACHE, Folder, METER, MMC, call, mean};

#[test]
fn stopping_and_resuming_the_dual_cache_equals_one_run_to_the_bit() {
    let folder = Folder::new();
    let whole = folder.call(DUAL_CACHE, "--seed 5 --set hit=0.4 --until 90 --checkpoint whole --format json").done();
    folder.call(DUAL_CACHE, "--seed 5 --set hit=0.4 --until 30.5 --checkpoint parts").done();
    folder.call(DUAL_CACHE, "--resume parts --through 61 --checkpoint parts").done();
    assert_eq!(folder.call(DUAL_CACHE, "--resume parts --until 90 --checkpoint parts --format json").done(), whole);
    assert_eq!(folder.bytes("parts"), folder.bytes("whole"));
    assert_eq!(folder.names(), ["parts", "whole"]);
}

#[test]
fn queued_inputs_arrive_once_whether_their_file_is_given_again_or_not() {
    let folder = Folder::new();
    folder.write("in.csv", "time,value\n1.5,100\n3,1000\n4.5,10000\n");
    let outputs = |flags: &str| folder.call(METER, &format!("{flags} --format cdpp")).done();
    let results = |flags: &str| folder.call(METER, &format!("{flags} --no-outputs --format json")).done();
    let first = outputs("--input in.csv --until 3 --checkpoint saved");
    assert_eq!(first + &outputs("--resume saved"), outputs("--input in.csv"));
    assert_eq!(results("--resume saved"), results("--input in.csv"));
    assert_eq!(results("--resume saved --input in.csv"), results("--input in.csv"));

    folder.write("later.csv", "time,value\n4,5\n");
    assert_eq!(results("--resume saved --input later.csv"), results("--input in.csv --input later.csv"));
    folder.write("early.csv", "time,value\n4,5\n2,5\n");
    folder.call(METER, "--resume saved --input early.csv").refused(&["early.csv:3", "before 3"]);
    folder.call(METER, "--resume saved --replications 2").refused(&["give --input in.csv again"]);
    folder.write("in.csv", "time,value\n4.5,1\n");
    folder.call(METER, "--resume saved --input in.csv").refused(&["in.csv has changed"]);
}

#[test]
fn a_whole_experiment_resumes_on_either_side_of_its_warm_up() {
    let folder = Folder::new();
    let experiment = "--sweep clocks=1,2 --replications 3 --warm-up 2.5 --seed 8";
    let whole = call(METER, &format!("{experiment} --until 9 --format json")).done();
    for pause in ["--until 1", "--until 2.5", "--through 2.5", "--through 4"] {
        folder.call(METER, &format!("{experiment} {pause} --checkpoint saved")).done();
        assert_eq!(folder.call(METER, "--resume saved --until 9 --format json").done(), whole, "{pause}");
        assert_eq!(folder.call(METER, &format!("{experiment} --resume saved --until 9 --format json")).done(), whole);
    }
}

#[test]
fn a_run_that_the_model_stopped_stays_stopped() {
    let folder = Folder::new();
    let first = folder.call(METER, "--set mishap.kind=stop --checkpoint saved --no-outputs").done();
    assert_eq!(folder.call(METER, "--resume saved").done(), first);
}

#[test]
fn results_are_resumed_with_more_replications() {
    let folder = Folder::new();
    folder.call(MMC, "--until 10 --sweep servers=2,3 --replications 2 --results r.json").done();
    let more = folder.call(MMC, "--resume r.json --replications 5 --results r.json").done();
    assert_eq!(more, call(MMC, "--until 10 --sweep servers=2,3 --replications 5").done());
    folder.call(MMC, "--resume r.json").ends(0, &["0 transitions in"]);
    folder.call(MMC, "--resume r.json --until 11").refused(&["--until is 10 there, but 11 here"]);
}

#[test]
fn a_damaged_checkpoint_or_one_of_something_else_is_refused_by_name() {
    let folder = Folder::new();
    folder.call(METER, "--until 3 --checkpoint saved --trace t").done();
    let sound = folder.bytes("saved");
    let mut flipped = sound.clone();
    flipped[sound.len() / 2] ^= 1;
    for bytes in [&flipped, &sound[..sound.len() - 1], &sound[..20], &sound[1..], &[]] {
        folder.write("broken", bytes);
        folder.call(METER, "--resume broken").refused(&["broken: ", "damaged"]);
    }
    folder.call(DUAL_CACHE, "--resume saved").refused(&["saved: ", "another model", "`Meter`", "`DualCache"]);
    folder.call(METER, "--resume absent").refused(&["absent: cannot be read"]);
    for (flags, cause) in [
        ("--seed 1", "--seed is 0 there, but 1 here"),
        ("--set period=2", "its parameters differ"),
        ("--warm-up 1", "--warm-up is none there"),
        ("--until 2", "at 3 already"),
        ("--results saved", "would be overwritten"),
        ("--trace t", "holds the trace up to the checkpoint"),
        ("--until 2 --checkpoint saved", "at 3 already"),
    ] {
        folder.call(METER, &format!("--resume saved {flags}")).refused(&[cause]);
    }
    assert_eq!(folder.bytes("saved"), sound);
}

#[test]
fn a_fault_leaves_the_last_checkpoint_as_it_was() {
    let folder = Folder::new();
    folder.call(METER, "--set mishap.kind=fail --until 2 --checkpoint saved").done();
    folder.call(METER, "--resume saved --checkpoint saved").ends(1, &["at time 3"]);
    let results = folder.call(METER, "--resume saved --until 3 --format json").json();
    assert_eq!(mean(&results, 0, "total.terms"), 2.0);
}

#[test]
fn the_library_and_the_program_read_each_others_checkpoints() {
    let folder = Folder::new();
    let mut sim = Simulator::builder(Meter::new(&Params::default())).seed(6).classic().unwrap();
    sim.run(..2.0).unwrap();
    sim.checkpoint().unwrap().save(folder.path("library")).unwrap();
    let resumed = folder.call(METER, "--resume library --until 4 --checkpoint program --format json").json();
    let whole = call(METER, "--seed 6 --until 4 --format json").json();
    assert_eq!(resumed["points"][0]["runs"], whole["points"][0]["runs"]);

    let checkpoint = Checkpoint::load(folder.path("program")).unwrap();
    let back = Simulator::<Meter, _>::resume(&checkpoint).unwrap().classic().unwrap();
    sim.run(..4.0).unwrap();
    assert_eq!((back.now(), back.statistics()), (4.0, sim.statistics()));
}

#[test]
fn a_slip_in_resuming_is_named() {
    let folder = Folder::new();
    assert!(!folder.call(METER, "--until 9 --warm-up 4 --checkpoint saved").err.contains("warning"));
    folder.call(METER, "--resume saved --until 3").refused(&["warm-up of 4 that the file of --resume has"]);
    assert!(!folder.call(METER, "--resume saved --until 10 --checkpoint saved").err.contains("warning"));
    folder.call(METER, "--checkpoint saved").ends(0, &["starts anew and will replace saved"]);

    folder.write("in.csv", "time,value\n1,5\n");
    folder.call(METER, "--input in.csv --replications 2 --results r.csv").ends(0, &["--results writes JSON"]);
    folder.call(METER, "--resume r.csv --replications 3").refused(&["give --input in.csv again"]);
}
