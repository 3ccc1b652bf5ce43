//! Port enums: those that a model declares, and `#[derive(Ports)]`.

mod declare;
mod direction;
mod expand;
mod sharing;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::visit::Visit;
use syn::{Attribute, Data, DeriveInput, Fields, Ident, Token, Type};

use crate::names::plain;
use crate::report::Report;
use crate::source::split;
use crate::{generics, library, options};
pub use declare::{Enums, Owner};

#[derive(Clone)]
pub struct Port {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub payload: Type,
}

/// A model's inputs, or its outputs.
#[derive(Default)]
pub enum Interface {
    #[default]
    Absent,
    Declared(Vec<Port>),
    /// An enum with `#[derive(Ports)]`.
    Shared(Box<Type>),
}

impl Interface {
    /// Reads `Name: Type, ..`.
    pub fn parse(tokens: TokenStream, report: &mut Report) -> Self {
        let mut ports: Vec<Port> = Vec::new();
        for port in split(tokens, ',').into_iter().flat_map(|entry| parse_ports(&entry, report)).collect::<Vec<_>>() {
            if ports.iter().any(|earlier| plain(&earlier.name) == plain(&port.name)) {
                report.error(&port.name, format!("the port `{}` is declared twice", port.name), "rename or remove one");
                report.left_out.visit_type(&port.payload);
            } else {
                sharing::check(&port, report);
                ports.push(port);
            }
        }
        Self::Declared(ports)
    }

    /// The ports, if the macro can see them.
    pub fn ports(&self) -> Option<&[Port]> {
        match self {
            Self::Absent => Some(&[]),
            Self::Declared(ports) => Some(ports),
            Self::Shared(_) => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.ports().is_some_and(<[Port]>::is_empty)
    }
}

/// Reads what stands between two commas. A malformed port keeps its name, so that its uses are not
/// reported too.
fn parse_ports(entry: &TokenStream, report: &mut Report) -> Vec<Port> {
    const FORM: &str = "write each port as `Name: Type`, with commas between them; `Name: ()` carries no data";
    let mut ports = Vec::new();
    let errors = report.count();
    let parser = |input: ParseStream| {
        while !input.is_empty() {
            let attributes = input.call(Attribute::parse_outer)?;
            let name: Ident = input.parse()?;
            if !ports.is_empty() {
                report.error(&name, format!("a comma is missing before `{name}`"), FORM);
            }
            let colon = input.parse::<Option<Token![:]>>()?;
            let payload = match input.parse() {
                Ok(payload) if colon.is_some() => payload,
                Ok(_) => report.stand_in(&name, format!("the port `{name}` needs a `:` before its type"), FORM),
                Err(_) => report.stand_in(&name, format!("the port `{name}` has no type"), FORM),
            };
            ports.push(Port { attributes, name, payload });
            input.parse::<Option<Token![;]>>()?;
        }
        Ok(())
    };
    if let Err(error) = parser.parse2(entry.clone())
        && report.count() == errors
    {
        report.reword(&syn::Error::new(error.span(), "expected the name of a port"), FORM);
    }
    ports
}

/// `#[derive(Ports)]`
pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut report = Report::default();
    let name = &input.ident;
    let settings = options::read(&input.attrs, "an enum of ports", &["crate"], &mut report);
    let library = settings.first().and_then(|setting| setting.library(&mut report));
    let mut ports = Vec::new();
    match &input.data {
        Data::Enum(data) => {
            for variant in &data.variants {
                let port = &variant.ident;
                match &variant.fields {
                    Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
                        let payload = generics::without_self(&fields.unnamed[0].ty, name, &input.generics);
                        ports.push(Port { attributes: variant.attrs.clone(), name: port.clone(), payload });
                    }
                    _ => report.error(
                        port,
                        format!("the port `{port}` must have exactly one payload"),
                        format!("write `{port}(Type)`; `{port}(())` carries no data, and `{port}((A, B))` two values"),
                    ),
                }
            }
        }
        _ => report.error(name, format!("`{name}` is not an enum"), "ports are an enum, with one variant for each"),
    }
    generics::check_owned(name, &input.generics, &mut report);
    let whole = matches!(&input.data, Data::Enum(data) if data.variants.len() == ports.len());
    ports.iter().for_each(|port| sharing::check(port, &mut report));
    let items = library::scope(library.as_ref(), &expand::ports(name, &input.generics, &ports, whole));
    quote!(#report #items)
}
