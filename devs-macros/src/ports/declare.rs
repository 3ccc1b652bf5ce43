//! The enums that `inputs(..)` and `outputs(..)` declare.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Generics, Ident, Visibility, parse_quote};

use super::expand::{self, with_messages};
use super::{Interface, Port};
use crate::generics::{bounding, mentioned_by, without_self};
use crate::names::{hash, plain};

/// The model that has the ports.
pub struct Owner<'a> {
    pub visibility: &'a Visibility,
    pub name: &'a Ident,
    pub generics: &'a Generics,
}

/// A model's two port enums.
pub struct Enums {
    /// The declarations, which go beside the model.
    pub items: TokenStream,
    /// What goes into the hidden scope.
    pub impls: TokenStream,
    pub input: TokenStream,
    pub output: TokenStream,
    /// The model's generics, with what the enums ask of them.
    pub generics: Generics,
}

/// The words for one direction.
struct Side {
    suffix: &'static str,
    noun: &'static str,
    opposite: &'static str,
    rule: &'static str,
}

const INPUT: Side =
    Side { suffix: "Input", noun: "input", opposite: "output", rule: "a coupling ends at an input of a component" };
const OUTPUT: Side =
    Side { suffix: "Output", noun: "output", opposite: "input", rule: "a coupling starts at an output of a component" };

impl Enums {
    pub fn new(owner: &Owner, inputs: &Interface, outputs: &Interface) -> Self {
        let (items, impls, input, output) = Default::default();
        let mut enums = Self { items, impls, input, output, generics: owner.generics.clone() };
        enums.input = enums.side(owner, &INPUT, inputs, outputs);
        enums.output = enums.side(owner, &OUTPUT, outputs, inputs);
        enums
    }

    /// Declares one enum if it has to be, and gives its type.
    fn side(&mut self, owner: &Owner, side: &Side, interface: &Interface, opposite: &Interface) -> TokenStream {
        let ports = match interface {
            Interface::Shared(ty) => return quote!(#ty),
            Interface::Declared(ports) => ports,
            Interface::Absent => {
                let name = format_ident!("No{}s", side.suffix);
                return quote!(__devs::#name);
            }
        };
        let spelt_out =
            |port: &Port| Port { payload: without_self(&port.payload, owner.name, owner.generics), ..port.clone() };
        let ports: Vec<_> = ports.iter().map(spelt_out).collect();
        let name = format_ident!("{}{}", owner.name, side.suffix, span = owner.name.span());
        let generics = mentioned_by(&ports.iter().map(|port| &port.payload).collect::<Vec<_>>(), owner.generics);
        self.generics = with_messages(&self.generics, &ports);
        self.items.extend(declaration(owner, side, &name, &generics, &ports));
        self.impls.extend(expand::ports(&name, &generics, &ports, true));
        self.impls.extend(conveniences(&name, &generics, &ports));
        self.impls.extend(serde(&name, &generics, &ports));
        for other in opposite.ports().unwrap_or_default() {
            if !ports.iter().any(|port| plain(&port.name) == plain(&other.name)) {
                self.impls.extend(wrong_direction(owner, side, &name, &generics, &other.name));
            }
        }
        let arguments = generics.split_for_impl().1;
        quote!(#name #arguments)
    }
}

fn declaration(owner: &Owner, side: &Side, name: &Ident, generics: &Generics, ports: &[Port]) -> TokenStream {
    let (visibility, clause) = (owner.visibility, &generics.where_clause);
    let doc = format!("The {} ports of `{}`.", side.noun, plain(owner.name));
    let variants = ports.iter().map(|Port { attributes, name, payload }| {
        let documented = attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
        let doc = (!documented).then(|| format!("The {} `{}`.", side.noun, plain(name))).into_iter();
        quote!(#(#[doc = #doc])* #(#attributes)* #name(#payload))
    });
    quote! {
        #[doc = #doc]
        #[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::module_name_repetitions)]
        #visibility enum #name #generics #clause { #(#variants),* }
    }
}

/// `Debug`, and `Clone` and `PartialEq` wherever the payloads are.
fn conveniences(name: &Ident, generics: &Generics, ports: &[Port]) -> TokenStream {
    let (parameters, arguments, _) = generics.split_for_impl();
    let clause = |bound| bounding(generics, ports.iter().map(|port| &port.payload), &bound).where_clause;
    let (cloned, compared) = (clause(quote!(::core::clone::Clone)), clause(quote!(::core::cmp::PartialEq)));
    let debugged = with_messages(generics, ports).where_clause;
    let variants: Vec<_> = ports.iter().map(|port| &port.name).collect();
    quote! {
        #[automatically_derived]
        impl #parameters ::core::fmt::Debug for #name #arguments #debugged {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __devs::debug_port(self, __f)
            }
        }

        #[automatically_derived]
        impl #parameters ::core::clone::Clone for #name #arguments #cloned {
            #[inline]
            fn clone(&self) -> Self {
                match *self { #(Self::#variants(ref __it) => Self::#variants(::core::clone::Clone::clone(__it)),)* }
            }
        }

        #[automatically_derived]
        impl #parameters ::core::cmp::PartialEq for #name #arguments #compared {
            #[inline]
            #[allow(unreachable_patterns)]
            fn eq(&self, __other: &Self) -> bool {
                match (self, __other) {
                    #((Self::#variants(__a), Self::#variants(__b)) => ::core::cmp::PartialEq::eq(__a, __b),)*
                    _ => false,
                }
            }
        }
    }
}

/// The form that serde's derive would give. The derive itself needs serde in the user's manifest.
fn serde(name: &Ident, generics: &Generics, ports: &[Port]) -> TokenStream {
    let (parameters, arguments, _) = generics.split_for_impl();
    let payloads = || ports.iter().map(|port| &port.payload);
    let written = bounding(generics, payloads(), &quote!(__devs::serde::Serialize)).where_clause;
    let mut read = bounding(&with_messages(generics, ports), payloads(), &quote!(__devs::serde::Deserialize<'__de>));
    read.params.insert(0, parse_quote!('__de));
    let (read_parameters, _, read) = read.split_for_impl();
    let variants: Vec<_> = ports.iter().map(|port| &port.name).collect();
    let (title, names) = (plain(name), variants.iter().map(|name| plain(name)));
    let (numbers, positions) = (0_u32.., 0_usize..);
    let (numbers, positions) = (numbers.take(ports.len()), positions.take(ports.len()));
    quote! {
        __devs::with_serde! {
            #[automatically_derived]
            impl #parameters __devs::serde::Serialize for #name #arguments #written {
                fn serialize<__S: __devs::serde::Serializer>(&self, __to: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                    match *self {
                        #(Self::#variants(ref __it) => __to.serialize_newtype_variant(#title, #numbers, #names, __it),)*
                    }
                }
            }

            #[automatically_derived]
            impl #read_parameters __devs::DeserializePort<'__de> for #name #arguments #read {
                fn read<__A: __devs::serde::de::VariantAccess<'__de>>(
                    __position: usize,
                    __payload: __A,
                ) -> ::core::result::Result<Self, __A::Error> {
                    match __position {
                        #(#positions => __payload.newtype_variant().map(Self::#variants),)*
                        _ => ::core::unreachable!(),
                    }
                }
            }

            #[automatically_derived]
            impl #read_parameters __devs::serde::Deserialize<'__de> for #name #arguments #read {
                fn deserialize<__D: __devs::serde::Deserializer<'__de>>(__from: __D) -> ::core::result::Result<Self, __D::Error> {
                    __devs::deserialize_port(#title, __from)
                }
            }
        }
    }
}

/// Answers the name of a port of the other direction with a function that explains why it cannot be called.
fn wrong_direction(owner: &Owner, side: &Side, name: &Ident, generics: &Generics, port: &Ident) -> TokenStream {
    let (parameters, arguments, clause) = generics.split_for_impl();
    let Side { noun, opposite, rule, .. } = side;
    let message = format!("`{}` is an {opposite} of `{}`, not an {noun}", plain(port), plain(owner.name));
    let label = format!("expected an {noun}");
    let note = format!("{rule}: name one of its {noun}s, or turn the coupling round");
    let (hash, visibility) = (hash(port), owner.visibility);
    let mut any_payload = generics.clone();
    any_payload.params.push(parse_quote!(__Payload));
    let any_payload = any_payload.split_for_impl().0;
    quote! {
        const _: () = {
            #[diagnostic::on_unimplemented(message = #message, label = #label, note = #note)]
            pub trait RightDirection {}

            impl #parameters #name #arguments #clause {
                #[doc(hidden)]
                #visibility fn #port<__Payload>(_: __Payload) -> Self where for<'__any> Self: RightDirection {
                    ::core::unreachable!()
                }
            }

            #[automatically_derived]
            impl #any_payload __devs::Carries<#hash, __Payload> for #name #arguments #clause {
                fn is_on(&self) -> bool { false }
                fn open(self) -> ::core::option::Option<__Payload> { ::core::option::Option::None }
            }
        };
    }
}
