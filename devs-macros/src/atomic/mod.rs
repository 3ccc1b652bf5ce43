//! `#[derive(Atomic)]`

mod expand;
mod parse;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Expr, Field, Ident, Member, Path, Type};

use crate::generics;
use crate::ports::Interface;
use crate::report::Report;

struct Atomic<'a> {
    item: &'a DeriveInput,
    options: Options,
    state: Vec<Variable<'a>>,
}

#[derive(Default)]
struct Options {
    inputs: Interface,
    outputs: Interface,
    passive: Option<Ident>,
    random: bool,
    time: Option<Type>,
    start: Option<Expr>,
    finish: Option<Expr>,
    library: Option<Path>,
    /// The stand-in for attributes that contradict each other, and so leave open which traits to write.
    contradiction: Option<Type>,
    /// Whether `graph!` wrote it.
    graph: bool,
}

/// A field of the state.
struct Variable<'a> {
    field: &'a Field,
    member: Member,
    name: String,
    statistic: bool,
    watched: bool,
}

pub fn derive(item: &DeriveInput) -> TokenStream {
    let mut report = Report::default();
    let atomic = parse::atomic(item, &mut report);
    generics::check_owned(&item.ident, &item.generics, &mut report);
    let items = expand::atomic(&atomic);
    let uses = report.left_out.uses(&item.generics);
    quote!(#report #uses #items)
}
