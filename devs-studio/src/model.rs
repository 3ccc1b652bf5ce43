//! Questions about a validated description, and its parts in the words of `coupled!`.

use std::fmt;

use anyhow::{Context, Result, bail};
use devs_core::Description;
use devs_core::description::graph::Graph;
use devs_core::description::{Body, Component, CoupledBody, Coupling, End, Field, Form, ModelType, Rule};
use indexmap::IndexSet;

/// Which way a port faces.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Input,
    Output,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Input, Self::Output];

    pub fn opposite(self) -> Self {
        if self == Self::Input { Self::Output } else { Self::Input }
    }

    pub fn ports(self, model: &ModelType) -> &[Field] {
        if self == Self::Input { &model.inputs } else { &model.outputs }
    }

    /// The end of a coupling at which a component's port of this side can stand.
    pub fn end(self, coupling: &Coupling) -> &End {
        if self == Self::Input { &coupling.to } else { &coupling.from }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Input { "input" } else { "output" })
    }
}

pub fn coupled(model: &ModelType) -> Option<&CoupledBody> {
    match &model.body {
        Body::Coupled(body) => Some(body),
        Body::Atomic(_) => None,
    }
}

pub fn graph(model: &ModelType) -> Option<&Graph> {
    match &model.body {
        Body::Atomic(body) => body.graph.as_ref(),
        Body::Coupled(_) => None,
    }
}

/// The positions of the root and of every model inside it, each before those that it contains.
pub fn reachable(description: &Description) -> Vec<usize> {
    let mut reached = vec![false; description.root + 1];
    reached[description.root] = true;
    for position in (0..reached.len()).rev() {
        if let Some(body) = coupled(&description.models[position]).filter(|_| reached[position]) {
            body.components.iter().flat_map(|component| &component.elements).for_each(|run| reached[run.model] = true);
        }
    }
    (0..reached.len()).rev().filter(|&position| reached[position]).collect()
}

pub fn element_count(component: &Component) -> usize {
    component.elements.iter().map(|run| run.count).sum()
}

/// The position of the model of a component's first element, which stands for them all in a diagram.
pub fn first_model(component: &Component) -> Option<usize> {
    component.elements.first().map(|run| run.model)
}

/// `queue`, or `clients[8]` for an array of eight.
pub fn component_text(component: &Component) -> String {
    match component.form {
        Form::Array => format!("{}[{}]", component.name, element_count(component)),
        _ => component.name.clone(),
    }
}

/// `self.In` or `cells[i].Out`.
pub fn end_text(end: &End) -> String {
    let index = end.index.as_ref().map(|index| format!("[{index}]")).unwrap_or_default();
    format!("{}{index}.{}", end.component.as_deref().unwrap_or("self"), end.port)
}

/// The `for`, `if` and `via` clauses that a coupling has.
pub fn clauses(coupling: &Coupling) -> impl Iterator<Item = String> {
    [("for", &coupling.each), ("if", &coupling.guard), ("via", &coupling.via)]
        .into_iter()
        .filter_map(|(word, text)| Some(format!("{word} {}", text.as_ref()?)))
}

pub fn coupling_text(coupling: &Coupling) -> String {
    let ends = format!("{} -> {}", end_text(&coupling.from), end_text(&coupling.to));
    clauses(coupling).fold(ends, |text, clause| text + " " + &clause)
}

pub fn rule_text(rule: &Rule) -> String {
    if rule.when.is_empty() { rule.winner.clone() } else { format!("{} if {}", rule.winner, rule.when.join(" & ")) }
}

/// One step of a path.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    /// The component's position in its parent.
    pub component: usize,
    pub element: usize,
    /// The element's position in the description.
    pub model: usize,
}

/// Follows `queue` or `clients[3]` from `parent`. An array without an index stands for its first element.
pub fn step(parent: &ModelType, segment: &str) -> Result<Step> {
    let components = coupled(parent).map_or(&[][..], |body| &body.components);
    let (name, element) = match segment.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
        Some((name, index)) => (name, index.parse().ok().with_context(|| format!("`{index}` is not an index"))?),
        None => (segment, 0),
    };
    let Some(component) = components.iter().position(|component| component.name == name) else {
        let names = components.iter().map(|component| &component.name);
        let nearest = names.min_by_key(|known| strsim::damerau_levenshtein(known, name));
        let hint = nearest.map(|known| format!("; the nearest is `{known}`")).unwrap_or_default();
        bail!("`{}` has no component `{name}`{hint}", parent.name);
    };
    let mut passed = 0;
    for run in &components[component].elements {
        passed += run.count;
        if element < passed {
            return Ok(Step { component, element, model: run.model });
        }
    }
    bail!("`{name}` has {passed} elements, so there is no `{segment}`")
}

/// The position of the model at a path such as `clients[3].queue`.
pub fn resolve(description: &Description, path: &str) -> Result<usize> {
    path.split_terminator('.')
        .try_fold(description.root, |model, segment| Ok(step(&description.models[model], segment)?.model))
}

/// The ports of a component that `parent`'s couplings name.
pub fn coupled_ports<'a>(parent: &'a CoupledBody, component: &Component, side: Side) -> IndexSet<&'a str> {
    let ends = parent.couplings.iter().map(|coupling| side.end(coupling));
    ends.filter(|end| end.component.as_ref() == Some(&component.name)).map(|end| &*end.port).collect()
}

/// What a diagram writes beside a coupling: the indices, unless they only say "every element", and the clauses.
pub fn annotations(coupling: &Coupling) -> Vec<String> {
    let indices = match (coupling.from.index.as_deref(), coupling.to.index.as_deref()) {
        (None | Some("_"), None | Some("_")) => None,
        (Some(from), Some(to)) => Some(format!("[{from}] → [{to}]")),
        (Some(from), None) => Some(format!("from [{from}]")),
        (None, Some(to)) => Some(format!("to [{to}]")),
    };
    indices.into_iter().chain(clauses(coupling)).collect()
}

/// The least and the greatest value of an integer type.
pub fn bounds(type_name: &str) -> Option<(i128, i128)> {
    let bits = match type_name.get(1..)? {
        "8" => 8,
        "16" => 16,
        "32" => 32,
        "64" | "size" => 64,
        _ => return None,
    };
    match type_name.get(..1)? {
        "u" => Some((0, (1 << bits) - 1)),
        "i" => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
        _ => None,
    }
}
