//! A program without parameters. In real time, its channel brings the text in `RELAY_CHANNEL`.

use std::process::ExitCode;

use devs_run_trial::relay::{Relay, Signal};

fn main() -> ExitCode {
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || std::env::var("RELAY_CHANNEL").map(|text| sender.send(Signal::Name(text))));
    devs_run::App::parallel(|(): &()| Relay::default()).inputs().channel(receiver).main()
}
