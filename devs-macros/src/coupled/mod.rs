//! `coupled!`: parse, check, expand.

mod ast;
mod check;
mod expand;
mod parse;

use proc_macro2::TokenStream;
use quote::quote;

use crate::generics;
use crate::report::Report;

/// Whatever is wrong is reported and left out. The rest is expanded, so that the model's users still compile.
pub fn coupled(input: TokenStream) -> TokenStream {
    let mut report = Report::default();
    let Some((model, written)) = parse::model(input, &mut report) else { return quote!(#report) };
    let item = &model.item;
    generics::check_owned(&item.ident, &item.generics, &mut report);
    let wiring = check::wiring(&model, written, &mut report);
    let items = expand::model(&model, &wiring);
    let uses = report.left_out.uses(&item.generics);
    quote!(#report #uses #item #items)
}
