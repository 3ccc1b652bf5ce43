//! The checks that need types or constants, asked so that the compiler answers in the modeller's words.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Expr, parse_quote};

use super::Expansion;
use crate::coupled::ast::{Component, End, Form, Index, Select};
use crate::coupled::check::{constant, literal};
use crate::generics::{bounding, mentions};
use crate::names::plain;
use crate::source::{at, idents, key, text};

impl Expansion<'_> {
    pub(super) fn type_checks(&self) -> TokenStream {
        let has_select = self.wiring.select.is_some().then(|| self.inherited(&quote!(HasSelect)));
        let passive = self.inherited(&quote!(Passive));
        let ranges = self.range_checks(false);
        let labels = self.labels();
        let mut generics = self.generics.clone();
        generics.params.extend(labels.iter().map(|label| -> syn::GenericParam { parse_quote!(#label) }));
        let (parameters, _, clause) = generics.split_for_impl();
        let times = self.time_checks(&labels);
        let ties =
            self.wiring.select.as_ref().filter(|select| select.whole).map(|select| self.tie_checks(select, &labels));
        quote! {
            #has_select
            #passive
            #(const _: () = #ranges;)*
            fn __check #parameters () #clause {
                #times
                #ties
            }
        }
    }

    /// Implements a marker that holds of a coupled model if it holds of all its components.
    fn inherited(&self, marker: &TokenStream) -> TokenStream {
        let name = &self.model.item.ident;
        // A model that contains itself adds nothing new there, and the bound would never be proved.
        let others = self.model.components.iter().map(|it| &it.model).filter(|model| !self.is_itself(model));
        let generics = bounding(&self.generics, others, &quote!(__devs::#marker));
        let (parameters, arguments, clause) = generics.split_for_impl();
        quote!(#[automatically_derived] impl #parameters __devs::#marker for #name #arguments #clause {})
    }

    pub(super) fn is_itself(&self, model: &syn::Type) -> bool {
        let (name, arguments) = (&self.model.item.ident, self.generics.split_for_impl().1);
        let own = key(&quote!(#name #arguments)).replace(' ', "");
        let written = key(model).replace(' ', "");
        written == own || written.contains(&format!("<{own}>"))
    }

    /// For each component, a type parameter that prints as its name.
    fn labels(&self) -> Vec<Ident> {
        let types = self.model.components.iter().flat_map(|it| idents(&it.model));
        let others =
            idents(&self.generics).into_iter().chain(idents(&self.generics.where_clause)).chain(idents(&self.time));
        let mut taken: HashSet<_> = types.chain(others).map(|ident| plain(&ident)).collect();
        let label = |Component { name, .. }: &Component| {
            let mut label = name.clone();
            while !taken.insert(plain(&label)) {
                label = format_ident!("{label}_");
            }
            label.set_span(at(name));
            label
        };
        self.model.components.iter().map(label).collect()
    }

    /// Each check feeds the next, so that a wrong `time` of the coupled model is reported once.
    fn time_checks(&self, labels: &[Ident]) -> TokenStream {
        let time = &self.time;
        let mut seen = HashSet::new();
        let checks = self.components().filter(|(_, it)| seen.insert(key(&it.model))).map(
            |(position, Component { model, .. })| {
                let label = &labels[position];
                let own = quote_spanned!(at(model)=> <#model as __devs::Model>::Time);
                quote_spanned!(at(model)=> let __time = __devs::same_time::<#label, #own, _>(__time);)
            },
        );
        quote!(let __time = ::core::marker::PhantomData::<#time>; #(#checks)*)
    }

    /// Of the components that no rule tells apart, at most one may be able to fire.
    fn tie_checks(&self, select: &Select, labels: &[Ident]) -> TokenStream {
        let rules = |size| select.rules.iter().filter(move |rule| rule.len() == size);
        let ranked: HashSet<_> = rules(1).map(|rule| rule[0]).collect();
        let pairs: HashSet<_> = rules(2).flat_map(|rule| [(rule[0], rule[1]), (rule[1], rule[0])]).collect();
        let open: Vec<_> = (0..labels.len()).filter(|component| !ranked.contains(component)).collect();
        if open.len() < 2 {
            return TokenStream::new();
        }
        let in_pairs: HashSet<_> = pairs.iter().map(|pair| pair.0).collect();
        let (paired, loose): (Vec<usize>, Vec<_>) = open.iter().partition(|component| in_pairs.contains(component));
        let span = at(&select.keyword);
        let activity = |component: usize| format_ident!("__activity{component}", span = span);
        let mut code = TokenStream::new();
        for &component in &open {
            let (local, model, label) =
                (activity(component), &self.model.components[component].model, &labels[component]);
            code.extend(
                quote!(let #local = __devs::Activity::<#model>(::core::marker::PhantomData).__named::<#label>();),
            );
        }
        let loose = loose.into_iter().map(activity);
        code.extend(quote_spanned!(span=> let __loose = __devs::Idle; #(let __loose = __devs::tie(__loose, #loose);)*));
        for (position, &component) in paired.iter().enumerate() {
            let rivals = paired[..position].iter().filter(|&&other| !pairs.contains(&(other, component)));
            let (rivals, own) = (rivals.map(|&other| activity(other)), activity(component));
            code.extend(quote_spanned!(span=> __devs::tie(__loose, #own); #(__devs::tie(#rivals, #own);)*));
        }
        code
    }

    /// The checks of constant indices that depend on generic parameters, and so wait for `cargo build`.
    pub(super) fn generic_range_checks(&self) -> TokenStream {
        self.range_checks(true).into_iter().map(|check| quote!(const { #check };)).collect()
    }

    fn range_checks(&self, generic: bool) -> Vec<TokenStream> {
        let couplings = self.wiring.couplings.iter().filter(|it| it.is_unconditional());
        let mut seen = HashSet::new();
        let check = |end: &End| {
            let (Some(Index::One(index)), Form::Array(len)) = (&end.index, self.model.form(end)) else { return None };
            let depends = |it: &Expr| mentions(it, &self.generics) || idents(it).iter().any(|ident| ident == "Self");
            let known = literal(index).is_some() && literal(len).is_some();
            if known || !constant(index) || generic != (depends(index) || depends(len)) || !seen.insert(end.element()) {
                return None;
            }
            let (element, name, length) = (end.element(), plain(&end.name), text(len));
            let message = format!(
                "`{element}` is out of range, as the length of `{name}` is `{length}`: correct the index, or make the array longer"
            );
            let (span, index) = (at(index), self.index(index));
            Some(quote_spanned!(span=> ::core::assert!(#index < (#len), "{}", #message)))
        };
        couplings.flat_map(|it| [&it.from, &it.to]).filter_map(check).collect()
    }
}
