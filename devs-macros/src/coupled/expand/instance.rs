//! Checks the components of a generic model for one choice of its parameters.
//!
//! A sound model is sound for every choice that meets its bounds, so this refuses none. It lets a
//! constant find the mistake, which is then reported once.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{GenericParam, Generics, Type, TypeParam};

use crate::generics::name;
use crate::source::{at, idents, key};

/// The traits that an example can derive, each with the bounds that ask for it.
const DERIVED: &[(&str, &[&str])] = &[
    ("Clone", &["Clone", "Copy"]),
    ("Copy", &["Copy"]),
    ("Default", &["Default"]),
    ("Eq", &["Eq", "Ord"]),
    ("Hash", &["Hash"]),
    ("Ord", &["Ord"]),
    ("PartialEq", &["PartialEq", "Eq", "PartialOrd", "Ord"]),
    ("PartialOrd", &["PartialOrd", "Ord"]),
];

pub(super) struct Instance<'a> {
    generics: &'a Generics,
    /// The generic arguments.
    examples: Vec<TokenStream>,
}

impl<'a> Instance<'a> {
    /// Declares the examples in `items`, if there can be one for every parameter.
    pub fn new(generics: &'a Generics, items: &mut TokenStream) -> Option<Self> {
        let clause = idents(&generics.where_clause);
        if generics.params.is_empty() || idents(generics).iter().chain(&clause).any(|word| word == "Model") {
            return None;
        }
        let mut types = TokenStream::new();
        let example = |parameter: &GenericParam| match parameter {
            GenericParam::Type(parameter) => Some(example(parameter, &clause, &mut types)),
            GenericParam::Const(parameter) => (key(&parameter.ty) == "usize").then(|| quote!(1)),
            GenericParam::Lifetime(_) => None,
        };
        let examples = generics.params.iter().map(example).collect::<Option<_>>()?;
        let declared = generics.params.iter().map(|parameter| match parameter {
            GenericParam::Const(parameter) => {
                let name = &parameter.ident;
                quote!(const #name: usize)
            }
            other => {
                let name = name(other);
                quote!(#name)
            }
        });
        let held = generics.type_params().map(|parameter| &parameter.ident);
        items.extend(quote! {
            use __devs::NoInstance as _;
            mod __examples { #types }
            struct __Probe<const __COMPONENT: usize, #(#declared),*>(::core::marker::PhantomData<(#(#held,)*)>);
        });
        Some(Self { generics, examples })
    }

    /// An expression that compiles if the instance of `ty` is a model. What it needs goes to `items`.
    pub fn check(&self, component: usize, ty: &Type, items: &mut TokenStream) -> TokenStream {
        let (examples, (parameters, _, clause)) = (&self.examples, self.generics.split_for_impl());
        let names = self.generics.params.iter().map(name);
        items.extend(quote! {
            impl #parameters __Probe<#component, #(#names),*> #clause {
                fn __instance(self) -> __devs::Instance<#ty> { __devs::Instance(::core::marker::PhantomData) }
            }
        });
        let probe = quote_spanned!(at(ty)=> __Probe::<#component, #(#examples),*>(::core::marker::PhantomData));
        quote_spanned!(at(ty)=> || __devs::IsModel::check(#probe.__instance()))
    }
}

/// A type that has the parameter's name, and no more traits than its bounds seem to ask for.
fn example(parameter: &TypeParam, clause: &[Ident], types: &mut TokenStream) -> TokenStream {
    let words = idents(&parameter.bounds);
    let asks_for = |bound: &&str| words.iter().chain(clause).any(|word| word == bound);
    if words.iter().any(|word| word == "Time") {
        return quote!(f64);
    }
    let derived =
        DERIVED.iter().filter(|(_, bounds)| bounds.iter().any(asks_for)).map(|(name, _)| format_ident!("{name}"));
    let mut name = parameter.ident.clone();
    name.set_span(at(&name));
    types.extend(quote!(#[derive(Debug, #(#derived),*)] pub(super) struct #name;));
    quote!(__examples::#name)
}
