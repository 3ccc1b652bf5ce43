//! `--shard`, the ranks of launchers, and `merge`.

use crate::call::{Folder, METER, MMC, call, has_tool, reply};

const EXPERIMENT: &str = "--until 20 --warm-up 2 --sweep servers=2,3 --replications 5 --seed 7";

/// Checks that these files merge into what one machine finds, in every form.
#[track_caller]
fn merge_into_the_whole(folder: &Folder, files: &str) {
    for format in ["text", "csv", "json"] {
        let whole = folder.call(MMC, &format!("{EXPERIMENT} --format {format} --results whole.json")).done();
        assert_eq!(folder.call(MMC, &format!("merge {files} --format {format} --results merged.json")).done(), whole);
    }
    assert_eq!(folder.text("merged.json"), folder.text("whole.json"));
}

#[test]
fn shares_merge_into_the_result_of_one_machine() {
    // With 12, two shares have nothing to run.
    for count in [3, 12] {
        let folder = Folder::new();
        for index in 1..=count {
            assert_eq!(folder.call(MMC, &format!("{EXPERIMENT} --shard {index}/{count}")).done(), "");
        }
        let files: Vec<String> = (1..=count).rev().map(|index| format!("results.{index}-of-{count}.json")).collect();
        merge_into_the_whole(&folder, &files.join(" "));
    }
}

#[test]
fn missing_repeated_and_mismatched_shares_are_named() {
    let folder = Folder::new();
    let share =
        |name: &str, flags: &str| folder.call(METER, &format!("--replications 4 --results {name} {flags}")).done();
    share("a", "--shard 1/4");
    share("b", "--shard 2/4");
    share("copy", "--shard 2/4");
    folder
        .call(METER, "merge a b copy")
        .refused(&["share 2/4 is repeated: it is in b and in copy", "shares 3/4, 4/4 are missing"]);
    for (flags, cause) in [
        ("--shard 3/4 --seed 1", "--seed is 1 there, but 0 in a"),
        ("--shard 3/4 --until 6", "--until is 6 there, but 5 in a"),
        ("--shard 3/4 --set period=2", "its parameters are not those in a"),
        ("--shard 3/5", "the number of shares is 5 there, but 4 in a"),
    ] {
        share("odd", flags);
        folder.call(METER, "merge a b odd").refused(&["odd does not match: ", cause]);
    }
    share("c", "--shard 3/4");
    share("d", "--shard 4/4");
    folder.call(MMC, "merge a b c d").refused(&["another model"]);
    folder.call(METER, "merge a b c d --results b").refused(&["would overwrite b"]);
    folder.call(METER, "--replications 4 --shard 2/4 --results a").refused(&["a holds share 1/4"]);

    let mut rebuilt = folder.json("d");
    rebuilt["points"][0]["fingerprint"] = 1.into();
    folder.write("rebuilt", rebuilt.to_string());
    folder.call(METER, "merge a b c rebuilt").refused(&["rebuilt does not match: another build"]);
    folder.write("cut", &folder.text("d")[..300]);
    folder.call(METER, "merge a b c cut").refused(&["cut:", "damaged"]);
    call(METER, "--shard 0/4").refused(&["K from 1 to N"]);
}

#[test]
fn an_unfinished_share_is_resumed_and_then_merges() {
    let folder = Folder::new();
    for index in [1, 2] {
        folder.call(MMC, &format!("{EXPERIMENT} --shard {index}/2 --results r{index}")).done();
    }
    let mut cut = folder.json("r2");
    cut["points"][1]["runs"].as_array_mut().unwrap().truncate(1);
    folder.write("r2", cut.to_string());
    folder.call(MMC, "merge r1 r2").refused(&["share 2/2 in r2 lacks 2 runs"]);
    folder.call(MMC, "--resume r2").refused(&["--results"]);
    folder.call(MMC, "--resume r2 --results r2").done();
    merge_into_the_whole(&folder, "r1 r2");
}

#[test]
fn a_slurm_task_takes_its_share_from_its_place_in_the_array() {
    let task = |folder: &Folder, numbers: [u32; 5]| {
        let names = ["ID", "MIN", "MAX", "STEP", "COUNT"].map(|name| format!("SLURM_ARRAY_TASK_{name}"));
        let mut command = folder.command(MMC, &format!("{EXPERIMENT} --results r.json"));
        reply(command.envs(names.into_iter().zip(numbers.map(|number| number.to_string()))))
    };
    for (min, step) in [(0, 1), (1, 1), (4, 3)] {
        let folder = Folder::new();
        for place in 0..3 {
            task(&folder, [min + place * step, min, min + 2 * step, step, 3]).done();
        }
        merge_into_the_whole(&folder, "r.1-of-3.json r.2-of-3.json r.3-of-3.json");
    }
    // --array=1,2,7
    task(&Folder::new(), [2, 1, 7, 1, 3]).refused(&["--shard K/N"]);
}

fn mpirun(folder: &Folder, program: &str, arguments: &str) -> crate::call::Reply {
    let mut command = folder.command("mpirun", "--allow-run-as-root --oversubscribe -n 3");
    reply(command.arg(program).args(arguments.split_whitespace()))
}

#[test]
fn each_rank_of_mpirun_runs_its_share() {
    if has_tool("mpirun") {
        let folder = Folder::new();
        mpirun(&folder, MMC, EXPERIMENT).ends(0, &["share 1/3", "share 2/3", "share 3/3"]);
        merge_into_the_whole(&folder, "results.1-of-3.json results.2-of-3.json results.3-of-3.json");
    }
}

#[test]
fn a_fault_in_one_rank_does_not_make_mpirun_kill_the_others() {
    if has_tool("mpirun") {
        let (folder, flags) = (Folder::new(), "--sweep mishap.kind=Fail,None,None --until 20000");
        mpirun(&folder, METER, &format!("{flags} --results r")).ends(0, &["the spring broke"]);
        let merged =
            folder.call(METER, "merge r.1-of-3 r.2-of-3 r.3-of-3").ends(1, &["the spring broke", "repeat it with"]);
        assert_eq!(merged.out, call(METER, flags).ends(1, &[]).out);
    }
}
