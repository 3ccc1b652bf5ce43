//! The rules of DEVS for couplings, as far as the text shows. Computed indices and guards are
//! checked when the simulator is built.

use quote::quote;
use syn::visit::Visit;

use super::ends;
use super::expressions::{self, literal, variables};
use crate::coupled::ast::{Clauses, Coupling, End, Index, Line, Model, Via};
use crate::left_out::LeftOut;
use crate::names::plain;
use crate::report::Report;
use crate::source::{idents, key};

pub fn check(model: &Model, lines: Vec<Line>, classic: bool, report: &mut Report) -> Vec<Coupling> {
    let mut couplings: Vec<Coupling> = Vec::new();
    for line in lines {
        let expected = couplings.len() + line.sources.len() * line.targets.len();
        check_line(model, &line, classic, &mut couplings, report);
        if couplings.len() < expected {
            leave_out(&line, &mut report.left_out);
        }
    }
    couplings
}

/// Adds the couplings of one line that pass.
fn check_line(model: &Model, line: &Line, classic: bool, couplings: &mut Vec<Coupling>, report: &mut Report) {
    let Line { sources, targets, clauses } = line;
    let reversed = is_reversed(model, sources);
    let mut resolve = |ends: &[End], source| -> Vec<End> {
        ends.iter().filter_map(|end| ends::check(model, end.clone(), source, report)).collect()
    };
    let sources = resolve(sources, true);
    let targets = if reversed { Vec::new() } else { resolve(targets, false) };
    if !check_clauses(model, clauses, report) || !check_binding(&sources, &targets, clauses, report) {
        return;
    }
    for (from, to) in sources.iter().flat_map(|from| targets.iter().map(move |to| (from, to))) {
        let coupling = Coupling { from: from.clone(), to: to.clone(), clauses: clauses.clone() };
        let errors = report.count();
        check_pass_through(&coupling, report);
        check_feedback(model, &coupling, report);
        if report.count() == errors && !model.options.allow_double_delivery {
            check_repetition(couplings, &coupling, classic, report);
        }
        if report.count() == errors {
            couplings.push(coupling);
        }
    }
}

fn leave_out(Line { sources, targets, clauses }: &Line, left_out: &mut LeftOut) {
    let indices = sources.iter().chain(targets).filter_map(|end| match &end.index {
        Some(Index::One(index) | Index::Picked(index)) => Some(index),
        _ => None,
    });
    let each = clauses.each.iter().map(|each| &each.1);
    indices.chain(each).chain(&clauses.guard).for_each(|expression| left_out.visit_expr(expression));
    if let Some(Via::Function(function)) = &clauses.via {
        left_out.visit_function(function);
    }
}

/// Whether the coupling starts at an output of `self`. Then its target is probably wrong for the same reason.
fn is_reversed(model: &Model, sources: &[End]) -> bool {
    let has = |interface: &crate::ports::Interface, end: &End| {
        interface.ports().is_some_and(|ports| ports.iter().any(|port| plain(&port.name) == plain(&end.port)))
    };
    sources.iter().all(|end| end.name == "self" && has(&model.outputs, end) && !has(&model.inputs, end))
}

fn check_clauses(model: &Model, clauses: &Clauses, report: &mut Report) -> bool {
    let errors = report.count();
    expressions::check(model, &clauses.each.as_ref().map(|each| &each.1), report);
    expressions::check(model, &clauses.guard, report);
    expressions::check(model, &clauses.via, report);
    report.count() == errors
}

/// An index that the rest of the line uses must come from each of its sources.
fn check_binding(sources: &[End], targets: &[End], clauses: &Clauses, report: &mut Report) -> bool {
    let bound = |end: &End| if let Some(Index::Bound(name)) = &end.index { Some(name.clone()) } else { None };
    let (indices, each) = (targets.iter().map(|end| &end.index), clauses.each.as_ref().map(|each| &each.1));
    let guard = &clauses.guard;
    let mut used = variables(quote!(#(#indices)* ; #each ; #guard));
    used.retain(|name| clauses.each.iter().all(|(pattern, _)| !idents(pattern).contains(name)));
    let mut names = sources.iter().filter_map(bound).filter(|name| used.contains(name));
    let lacking = |name| Some((sources.iter().find(|end| bound(end).as_ref() != Some(&name))?, name));
    let Some((end, name)) = names.find_map(lacking) else { return true };
    let what = format!("`{}` binds no index `{name}`, which this coupling uses", end.text());
    report.error(end, what, "give this source a coupling of its own");
    false
}

fn check_pass_through(Coupling { from, to, .. }: &Coupling, report: &mut Report) {
    if from.component.is_none() && to.component.is_none() {
        let what = format!("the input `{}` is coupled straight to the output `{}`", from.text(), to.text());
        report.error(to, what, "in DEVS every output comes from a component: put one in between");
    }
}

fn check_feedback(model: &Model, coupling: &Coupling, report: &mut Report) {
    let Coupling { from, to, .. } = coupling;
    if from.component.is_none() || from.component != to.component || model.options.allow_feedback {
        return;
    }
    let certain = match (&from.index, &to.index) {
        (None, _) => true,
        _ if !coupling.is_unconditional() => false,
        (_, Some(Index::Every(_))) => true,
        (Some(Index::Every(_) | Index::Bound(_)), Some(Index::One(index))) if expressions::constant(index) => true,
        (from, to) => is_same(from.as_ref(), to.as_ref()),
    };
    if certain {
        let help = "DEVS has no direct feedback: put a component in between, or add `#[devs(allow(feedback))]`";
        let what = if from.index.is_some() { "an element of " } else { "" };
        report.error(&to.name, format!("{what}`{}` is coupled to itself", plain(&to.name)), help);
    }
}

fn check_repetition(earlier: &[Coupling], coupling: &Coupling, classic: bool, report: &mut Report) {
    const HELP: &str = "remove one coupling, or add `#[devs(allow(double_delivery))]`";
    let Coupling { from, to, clauses } = coupling;
    for other in earlier.iter().filter(|other| other.to.component == to.component && meet(other, coupling)) {
        if plain(&other.to.port) == plain(&to.port) && key(&other.clauses.via) == key(&clauses.via) {
            return report.error(to, format!("`{}` is coupled to `{}` twice", from.text(), to.text()), HELP);
        } else if classic && to.component.is_some() {
            let what = format!(
                "`{}` reaches `{}` twice, and in Classic DEVS a component gets one input at a time",
                from.text(),
                to.element()
            );
            return report.error(to, what, HELP);
        }
    }
}

/// Whether some message is sure to take both couplings.
pub fn share_a_source(a: &Coupling, b: &Coupling) -> bool {
    let any = |end: &End| matches!(end.index, Some(Index::Every(_) | Index::Bound(_)));
    a.from.component == b.from.component
        && plain(&a.from.port) == plain(&b.from.port)
        && (any(&a.from) || any(&b.from) || is_same(a.from.index.as_ref(), b.from.index.as_ref()))
}

/// Whether two couplings to one component are sure to take some message to the same element.
fn meet(a: &Coupling, b: &Coupling) -> bool {
    if !share_a_source(a, b) {
        return false;
    }
    let conditions = |it: &Coupling| {
        (it.clauses.each.as_ref().map(|(pattern, all)| (key(pattern), key(all))), key(&it.clauses.guard))
    };
    let same_names = is_same(a.from.index.as_ref(), b.from.index.as_ref());
    let same_target = is_same(a.to.index.as_ref(), b.to.index.as_ref());
    if !a.is_unconditional() || !b.is_unconditional() {
        return same_names && same_target && conditions(a) == conditions(b);
    }
    let every = |end: &End| matches!(end.index, Some(Index::Every(_)));
    let fixed =
        a.to.index.as_ref().is_none_or(|index| matches!(index, Index::One(index) if expressions::constant(index)));
    every(&a.to) || every(&b.to) || (same_target && (same_names || fixed))
}

fn is_same(a: Option<&Index>, b: Option<&Index>) -> bool {
    match (a, b) {
        (Some(Index::One(a)), Some(Index::One(b))) if literal(a).is_some() => literal(a) == literal(b),
        _ => key(&a) == key(&b),
    }
}
