//! Collects all the mistakes of one input, so that they are reported together.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use crate::left_out::LeftOut;

#[derive(Default)]
pub struct Report {
    errors: Vec<syn::Error>,
    pub left_out: LeftOut,
}

/// An error that says what is wrong, and then what to do.
pub fn mistake(tokens: impl ToTokens, what: impl Display, help: impl Display) -> syn::Error {
    syn::Error::new_spanned(tokens, format!("{what}\nhelp: {help}"))
}

impl Report {
    pub fn error(&mut self, tokens: impl ToTokens, what: impl Display, help: impl Display) {
        self.push(mistake(tokens, what, help));
    }

    /// Notes an error, and gives a type to put where the mistake left none. The type holds the same error
    /// again, which the compiler shows once, and it reports nothing more about a type that is an error.
    pub fn stand_in(&mut self, tokens: impl ToTokens, what: impl Display, help: impl Display) -> Type {
        let error = mistake(tokens, what, help);
        let length = error.to_compile_error();
        self.push(error);
        Type::Verbatim(quote!([(); #length]))
    }

    pub fn push(&mut self, error: syn::Error) {
        self.errors.push(error);
    }

    /// Notes an error of the parser, with what to do about it.
    pub fn reword(&mut self, error: &syn::Error, help: &str) {
        self.push(syn::Error::new(error.span(), format!("{error}\nhelp: {help}")));
    }

    /// The value, or else its error is noted.
    pub fn ok<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub fn count(&self) -> usize {
        self.errors.len()
    }
}

impl ToTokens for Report {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.errors.iter().map(syn::Error::to_compile_error));
    }
}
