//! `graph!`

mod ast;
mod check;
mod declaration;
mod expand;
mod parse;
mod trees;

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};

use crate::report::Report;
use ast::{Graph, State};

pub fn graph(tokens: TokenStream) -> TokenStream {
    let mut report = Report::default();
    let parsed = (|input: ParseStream<'_>| parse::graph(input, &mut report)).parse2(tokens);
    let Some(mut graph) = report.ok(parsed) else { return quote!(#report) };
    if report.count() == 0 {
        check::check(&graph, &mut report);
    }
    if report.count() > 0 {
        keep_interface(&mut graph);
    }
    let items = expand::graph(&graph);
    quote!(#report #items)
}

/// Cuts a faulty graph down to what other code may name, so that one mistake gives one message.
fn keep_interface(graph: &mut Graph) {
    graph.internal.clear();
    graph.external.clear();
    graph.variables.retain(|variable| !check::OWN_FIELDS.iter().any(|own| variable.name == own));
    let mut seen = HashSet::new();
    graph.states.retain(|state| seen.insert(state.name.clone()));
    graph.states.iter_mut().for_each(|state| state.lifetime = None);
    if graph.states.is_empty() {
        graph.states.push(State { attributes: Vec::new(), name: format_ident!("Initial"), lifetime: None });
    }
}
