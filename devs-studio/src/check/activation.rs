//! Components that nothing can ever activate.
//!
//! Activity spreads along couplings from the root's inputs and from the atomics that may fire
//! unprompted. The like elements of an array count as one, and guards and index expressions are not
//! evaluated, so a component may be dead without a warning, but never the reverse.

use std::collections::{HashMap, HashSet};

use anyhow::{Context, Result, ensure};
use devs_core::Description;
use devs_core::description::{AtomicBody, Body, CoupledBody, End, Form};
use indexmap::{IndexMap, IndexSet};

use super::Warning;
use crate::files::trace::Start;
use crate::model::{self, Side};

const MAX_INSTANCES: usize = 2_000_000;

/// What activity can reach.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Vertex<'a> {
    Port(usize, Side, &'a str),
    Coupling(usize, usize),
    Atomic(usize),
}

struct Instance {
    model: usize,
    /// How many models it stands for.
    count: usize,
    /// For each component, an instance of each distinct model that it holds.
    parts: Vec<Vec<usize>>,
}

/// The flattened model, and what is live in it.
pub struct Network<'a> {
    description: &'a Description,
    /// The root is the first.
    instances: Vec<Instance>,
    edges: HashMap<Vertex<'a>, Vec<Vertex<'a>>>,
    live: HashSet<Vertex<'a>>,
}

impl<'a> Network<'a> {
    /// `starts` tell which atomics begin passive. Without them, only the description can.
    pub fn new(description: &'a Description, starts: &[Start]) -> Result<Self> {
        let mut network = Self { description, instances: Vec::new(), edges: HashMap::new(), live: HashSet::new() };
        network.add(description.root, 1)?;

        // By instance, how many of its atomics began passive. A trace may have left some out.
        let mut passive = HashMap::new();
        for start in starts.iter().filter(|start| !start.scheduled) {
            let instance = network.find(&start.path).with_context(|| format!("line {}", start.line))?;
            *passive.entry(instance).or_insert(0) += 1;
        }
        let inputs = description.models[description.root].inputs.iter();
        let mut pending: Vec<_> = inputs.map(|port| Vertex::Port(0, Side::Input, &port.name)).collect();
        for (id, instance) in network.instances.iter().enumerate() {
            if let Body::Atomic(body) = &description.models[instance.model].body
                && may_start_scheduled(body)
                && passive.get(&id) != Some(&instance.count)
            {
                pending.push(Vertex::Atomic(id));
            }
        }
        while let Some(vertex) = pending.pop() {
            if network.live.insert(vertex) {
                pending.extend(network.edges.get(&vertex).into_iter().flatten());
            }
        }
        Ok(network)
    }

    /// A warning for each outermost component in which no atomic is live.
    pub fn never_activated(&self) -> IndexSet<Warning> {
        let mut paths = Vec::new();
        self.collect_dead(0, "", &mut paths);
        let warning = |path: String| Warning {
            what: format!("nothing can ever activate `{path}`"),
            help: "it begins passive, and no chain of couplings leads to it from an active model or an input of the root",
        };
        paths.into_iter().map(warning).collect()
    }

    /// Returns whether the instance holds a live atomic.
    fn collect_dead(&self, id: usize, path: &str, dead: &mut Vec<String>) -> bool {
        let instance = &self.instances[id];
        let model = &self.description.models[instance.model];
        let before = dead.len();
        let live = model::coupled(model).map_or(self.live.contains(&Vertex::Atomic(id)), |body| {
            let mut live = false;
            for (component, parts) in body.components.iter().zip(&instance.parts) {
                let dot = if path.is_empty() { "" } else { "." };
                let mut first = 0;
                let mut visited = HashSet::new();
                for run in &component.elements {
                    let index = match (component.form, parts.len()) {
                        (Form::Array, 1) => "[_]".into(),
                        (Form::Array, _) => format!("[{first}]"),
                        _ => String::new(),
                    };
                    if visited.insert(run.model) {
                        let part = parts[visited.len() - 1];
                        live |= self.collect_dead(part, &format!("{path}{dot}{}{index}", component.name), dead);
                    }
                    first += run.count;
                }
            }
            live
        });
        // A coupled model without atomics has nothing to activate.
        if !live && (dead.len() > before || model::coupled(model).is_none()) {
            dead.splice(before.., [if id == 0 { model.name.clone() } else { path.into() }]);
        }
        live
    }

    fn add(&mut self, position: usize, count: usize) -> Result<usize> {
        let id = self.instances.len();
        ensure!(id < MAX_INSTANCES, "the model has more than {MAX_INSTANCES} components that are not in arrays");
        self.instances.push(Instance { model: position, count, parts: Vec::new() });
        let model = &self.description.models[position];
        match &model.body {
            Body::Atomic(body) => {
                for port in &model.inputs {
                    self.join(Vertex::Port(id, Side::Input, &port.name), Vertex::Atomic(id));
                }
                for port in model.outputs.iter().filter(|_| !body.passive) {
                    self.join(Vertex::Atomic(id), Vertex::Port(id, Side::Output, &port.name));
                }
            }
            Body::Coupled(body) => self.add_interior(id, body)?,
        }
        Ok(id)
    }

    fn add_interior(&mut self, id: usize, body: &'a CoupledBody) -> Result<()> {
        let mut parts = Vec::new();
        for component in &body.components {
            let mut counts = IndexMap::new();
            for run in &component.elements {
                *counts.entry(run.model).or_insert(0) += run.count;
            }
            let whole = self.instances[id].count;
            let add = |(model, count)| self.add(model, whole.saturating_mul(count));
            parts.push(counts.into_iter().map(add).collect::<Result<Vec<_>>>()?);
        }
        let by_name: HashMap<_, _> = body.components.iter().map(|component| &component.name).zip(&parts).collect();
        let ports = |end: &'a End, side: Side| match &end.component {
            Some(name) => by_name[name].iter().map(|&part| Vertex::Port(part, side, &end.port)).collect(),
            None => vec![Vertex::Port(id, side.opposite(), &end.port)],
        };
        for (index, coupling) in body.couplings.iter().enumerate() {
            if coupling.links.as_ref().is_none_or(|links| !links.is_empty()) {
                let hub = Vertex::Coupling(id, index);
                ports(&coupling.from, Side::Output).into_iter().for_each(|source| self.join(source, hub));
                self.edges.insert(hub, ports(&coupling.to, Side::Input));
            }
        }
        self.instances[id].parts = parts;
        Ok(())
    }

    fn join(&mut self, from: Vertex<'a>, to: Vertex<'a>) {
        self.edges.entry(from).or_default().push(to);
    }

    fn find(&self, path: &str) -> Result<usize> {
        path.split_terminator('.').try_fold(0, |id, segment| {
            let instance = &self.instances[id];
            let step = model::step(&self.description.models[instance.model], segment)?;
            let part = instance.parts[step.component].iter().find(|&&part| self.instances[part].model == step.model);
            Ok(*part.expect("each model of a component has an instance"))
        })
    }
}

fn may_start_scheduled(body: &AtomicBody) -> bool {
    let initial = body.graph.as_ref().and_then(|graph| graph.states.first());
    !body.passive && initial.is_none_or(|state| state.lifetime.is_some())
}
