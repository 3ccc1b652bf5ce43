//! The checks that need no types. What fails one is reported, and left out of the wiring.

mod couplings;
mod ends;
mod expressions;
mod select;

use syn::Ident;

use super::ast::{Model, Wiring, Written};
use crate::names::{plain, suggest};
use crate::report::Report;
pub use couplings::share_a_source;
pub use expressions::{constant, literal, localise};

pub fn wiring(model: &Model, written: Written, report: &mut Report) -> Wiring {
    Wiring {
        classic: written.select.is_some() || written.unknown_block,
        couplings: couplings::check(model, written.lines, written.select.is_some(), report),
        select: written.select.map(|select| select::check(model, select, report)),
    }
}

/// The position of the component with this name.
fn component(model: &Model, name: &Ident, report: &mut Report) -> Option<usize> {
    let (position, text) = (model.position(name), plain(name));
    if position.is_some() || model.refused.contains(&text) {
        return position;
    }
    if model.parameters.iter().any(|field| field.ident.as_ref().is_some_and(|ident| plain(ident) == text)) {
        report.error(
            name,
            format!("`{text}` is a parameter, not a component"),
            "name a component, or remove `#[devs(parameter)]`",
        );
    } else {
        let known: Vec<_> = model.components.iter().map(|component| plain(&component.name)).collect();
        report.error(
            name,
            format!("`{}` has no component `{text}`", model.item.ident),
            suggest(&text, "components", &known),
        );
    }
    None
}
