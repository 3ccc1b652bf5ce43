//! Checkpoints and slices of a simulator that is used as a library.

use std::fmt::Debug;

use devs_core::prelude::*;
use devs_core::{Checkpoint, CheckpointError, Classic, Error, Formalism, Parallel, cdpp};
use devs_examples::{abp, life, ring};
use devs_run_trial::meter::{self, Meter, MeterInput};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::call::Folder;

/// Runs one simulator straight to `end`, and another through a checkpoint after every few steps.
fn resumes_anywhere<M, F>(new: impl Fn() -> Simulator<M, F>, end: M::Time)
where
    M: Model<Input: Serialize + DeserializeOwned> + Debug + Serialize + DeserializeOwned,
    F: Formalism<M>,
{
    let (mut whole, mut expected) = (new(), Vec::new());
    whole.run_with(..end, |time, output| expected.push(format!("{time} {output:?}"))).unwrap();
    let (mut sim, mut found, mut steps) = (new(), Vec::new(), 0);
    while sim.run_at_most(steps, ..end, |time, output| found.push(format!("{time} {output:?}"))).unwrap().is_none() {
        let checkpoint = Checkpoint::from_bytes(&sim.checkpoint().unwrap().to_bytes()).unwrap();
        sim = Simulator::<M, _>::resume(&checkpoint).unwrap().build().unwrap();
        steps += 1;
    }
    assert!(steps > 3, "the run is too short to show anything");
    assert_eq!((found, format!("{:?}", sim.model())), (expected, format!("{:?}", whole.model())));
    assert_eq!((sim.transitions(), sim.next_time()), (whole.transitions(), whole.next_time()));
    assert_eq!(sim.checkpoint().unwrap().to_bytes(), whole.checkpoint().unwrap().to_bytes());
}

/// Its clocks tie at every tick, so that checkpoints fall within an instant.
fn meter<F: Formalism<Meter>>() -> Simulator<Meter, F> {
    let model = Meter::new(&meter::Params { clocks: 70, ..meter::Params::default() });
    let mut sim = Simulator::builder(model).seed(2).replication(3).start_at(-2.0).build().unwrap();
    for (time, term) in [(9.0, 0.1), (2.0, 1e17), (2.0, 3.0), (2.0, -1e17), (50.0, f64::INFINITY)] {
        sim.inject(time, MeterInput::Add(term)).unwrap();
    }
    sim
}

#[test]
fn ties_and_queued_inputs_resume_anywhere() {
    resumes_anywhere(meter::<Classic>, 12.0);
    resumes_anywhere(meter::<Parallel>, 12.0);
}

#[test]
fn the_reference_models_resume_anywhere() {
    resumes_anywhere(|| Simulator::classic(ring::Ring::new(&ring::Params { nodes: 150 })).unwrap(), 4.0);
    resumes_anywhere(|| Simulator::parallel(abp::Abp::new(&abp::Params::default())).unwrap(), Millis::new(900_000));
    let grid = life::Params { width: 12, height: 12, ..life::Params::default() };
    resumes_anywhere(|| Simulator::parallel(life::Life::new(&grid)).unwrap(), 20.0);
}

/// Its state has values that a self-describing format would lose.
#[derive(Debug, Default, Atomic, Serialize, Deserialize)]
#[devs(outputs(Out: f64), start = Self::begin)]
struct Dice {
    starts: u32,
    signal: Option<()>,
    odd: [f64; 3],
}

impl Dice {
    fn begin(&mut self, cx: &mut Context<Self>) {
        *self = Self { starts: self.starts + 1, signal: Some(()), odd: [f64::NAN, -0.0, f64::NEG_INFINITY] };
        cx.set_elapsed(0.25);
    }
}

impl Internal for Dice {
    fn time_advance(&self) -> Next {
        Next::After(1.0)
    }

    fn internal(&mut self, _: &mut Context<Self>) {}
}

impl EmitMut for Dice {
    fn output(&mut self, cx: &mut Context<Self>, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(cdpp::rand(0.0, 1.0, cx) + cx.elapsed()));
    }
}

#[test]
fn the_shared_stream_and_the_initial_elapsed_time_are_saved_and_start_runs_once() {
    resumes_anywhere(|| Simulator::classic(Dice::default()).unwrap(), 20.0);
}

#[test]
fn a_slice_takes_exactly_its_steps_and_leaves_the_clock_at_the_last() {
    let mut sim = Simulator::classic(Dice::default()).unwrap();
    assert_eq!(sim.run_at_most(3, ..9.0, |_, _| {}), Ok(None));
    assert_eq!((sim.transitions(), sim.now()), (3, 2.75));
    assert_eq!(sim.run_at_most(100, ..9.0, |_, _| {}), Ok(Some(Stop::Horizon)));
    assert_eq!((sim.transitions(), sim.now()), (9, 9.0));
}

#[test]
fn every_changed_bit_and_every_cut_is_noticed() {
    let sound = Simulator::classic(Dice::default()).unwrap().checkpoint().unwrap().to_bytes();
    for at in 0..sound.len() {
        let mut bytes = sound.clone();
        bytes[at] ^= 1 << (at % 8);
        let errors = [&bytes, &sound[..at]].map(|bytes| Checkpoint::from_bytes(bytes).unwrap_err());
        assert!(errors.iter().all(|it| matches!(it, CheckpointError::Damaged | CheckpointError::NotACheckpoint)));
    }
}

mod renamed {
    use super::{Atomic, Deserialize, Serialize};

    /// Its state decodes from the other `Dice`'s bytes.
    #[derive(Debug, Atomic, Serialize, Deserialize)]
    #[devs(passive)]
    pub struct Dice(u32, Option<()>, [f64; 3]);
}

#[test]
fn another_model_or_formalism_is_refused() {
    let checkpoint = Simulator::classic(Dice::default()).unwrap().checkpoint().unwrap();
    let errors = [
        Simulator::<Meter, _>::resume(&checkpoint).unwrap_err(),
        Simulator::<Dice, _>::resume(&checkpoint).unwrap().parallel().unwrap_err(),
        Simulator::<renamed::Dice, _>::resume(&checkpoint).unwrap().classic().unwrap_err(),
    ];
    for (error, words) in
        errors.iter().zip(["holds `Dice`, and this is `Meter`", "under classic", "of `Dice` have changed"])
    {
        assert!(matches!(error, CheckpointError::OtherModel { .. }) && error.to_string().contains(words), "{error}");
    }
}

#[derive(Debug, Default, Atomic, Serialize, Deserialize)]
#[devs(passive)]
struct Terse {
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<u8>,
}

#[test]
fn what_could_not_be_resumed_is_not_saved() {
    let mut sim = Simulator::classic(Terse::default()).unwrap();
    assert_eq!(sim.checkpoint().unwrap_err(), CheckpointError::Unsavable);
    sim.finish().unwrap();
    assert_eq!(sim.checkpoint().unwrap_err(), CheckpointError::Simulator(Error::Finished));
}

#[test]
fn a_file_is_replaced_and_not_rewritten_and_its_errors_name_it() {
    let folder = Folder::new();
    let mut checkpoint = Simulator::classic(Dice::default()).unwrap().checkpoint().unwrap();
    checkpoint.attach("state", vec![7]);
    folder.write("saved", "old");
    std::fs::hard_link(folder.path("saved"), folder.path("link")).unwrap();
    checkpoint.save(folder.path("saved")).unwrap();
    assert_eq!((folder.text("link"), folder.names().len()), ("old".to_owned(), 2));

    let loaded = Checkpoint::load(folder.path("saved")).unwrap();
    assert_eq!(loaded.attachment("state"), Some(&[7][..]));
    assert!(Simulator::<Dice, _>::resume(&loaded).is_ok(), "an attachment cannot take a section's place");
    assert!(Checkpoint::load(folder.path("link")).unwrap_err().to_string().ends_with("link: this is not a checkpoint"));
    assert!(checkpoint.save(folder.path("no/saved")).unwrap_err().to_string().contains("saved: cannot be written"));
}
