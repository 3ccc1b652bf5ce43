//! `--real-time` and `RealTime`. A busy machine may make any run late, so only lower bounds are checked.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::time::{Duration, Instant};

use devs_core::{Simulator, Stop};
use devs_run::RealTime;
use devs_run_trial::meter::{Meter, MeterInput, Params};

use crate::call::{Folder, METER, RELAY, Reply, call, reply};

#[test]
fn a_paced_run_takes_its_time_and_gives_the_same_results() {
    for flags in [
        "--until 5",
        "--through 5 --warm-up 2.5",
        "--until inf --set ticks=5",
        "--set mishap.kind=stop --set mishap.tick=5 --until 9",
    ] {
        let began = Instant::now();
        let paced = call(METER, &format!("{flags} --real-time=25")).ends(0, &["real time: late by", " instants"]);
        assert!(began.elapsed() >= Duration::from_millis(200));
        assert_eq!(paced.out, call(METER, flags).done());
    }
    call(METER, "--real-time=1e9").ends(0, &["over 4 instants"]);
    call(METER, "--real-time=0").refused(&["above 0"]);
    call(METER, "--real-time --replications 2").refused(&["follows one run"]);
}

#[test]
fn lines_of_standard_input_are_answered_while_the_run_goes_on() {
    let folder = Folder::new();
    let mut child = folder.command(RELAY, "--real-time=10 --format csv").stdin(Stdio::piped()).spawn().unwrap();
    let (mut keyboard, mut screen) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    assert_eq!(screen.next().unwrap().unwrap(), "time,port,value");
    let mut ask = |typed: &str| {
        keyboard.write_all(typed.as_bytes()).unwrap();
        let line = screen.next().unwrap().unwrap();
        line.split_once(',').map(|(time, rest)| (time.parse::<f64>().unwrap(), rest.to_owned())).unwrap()
    };
    let first = ask("count 3\r\n");
    std::thread::sleep(Duration::from_millis(100));
    let second = ask("# a comment\ncuont 4\n{\"port\": \"Level\", \"value\": 0.5}\n");
    assert_eq!([first.1, second.1], ["Count,3", "Level,0.5"]);
    assert!(second.0 - first.0 >= 0.999, "a tenth of a second is 1 at this speed");
    drop(keyboard);
    Reply::from(child.wait_with_output().unwrap()).ends(0, &["line 3 of standard input", "did you mean `Count`"]);
}

#[test]
fn a_programs_channel_brings_inputs() {
    let out = reply(Folder::new().command(RELAY, "--real-time --format cdpp").env("RELAY_CHANNEL", "hello")).done();
    assert!(out.ends_with(" name \"hello\"\n") && out.lines().count() == 1, "{out}");
}

#[test]
fn no_event_is_early_and_a_stall_is_reported() {
    let mut sim = Simulator::classic(Meter::new(&Params::default())).unwrap();
    let (mut real_time, began, mut times) = (RealTime::new(100.0), Instant::now(), Vec::new());
    let stop = real_time.run_with(&mut sim, ..=20.0, None, |time, _| {
        assert!(began.elapsed().as_secs_f64() >= time / 100.0);
        times.push(time);
        std::thread::sleep(Duration::from_millis(if time == 2.0 { 60 } else { 0 }));
    });
    assert_eq!((stop, times), (Ok(Stop::Horizon), (1..=20).map(f64::from).collect()));
    let lateness = real_time.lateness();
    assert!(lateness.max() >= Duration::from_millis(49) && lateness.mean() < lateness.max(), "{lateness}");
    assert_eq!(lateness.instants(), 20);
}

#[test]
fn a_run_that_is_behind_still_takes_inputs() {
    let mut sim = Simulator::classic(Meter::new(&Params::default())).unwrap();
    let (sender, receiver) = std::sync::mpsc::channel();
    sender.send(MeterInput::Add(0.5)).unwrap();
    assert_eq!(RealTime::new(1e12).run_with(&mut sim, ..5.0, Some(&receiver), |_, _| {}), Ok(Stop::Horizon));
    assert_eq!(sim.statistics().iter().find(|it| it.path == "total.terms").unwrap().summary.value(), 5.0);
}
