//! Reads and checks an atomic's attributes.

use syn::{Data, DeriveInput, Field, Member};

use super::{Atomic, Options, Variable};
use crate::names::plain;
use crate::options::{self, Setting};
use crate::ports::Interface;
use crate::report::Report;

const KNOWN: &[&str] = &["inputs", "outputs", "passive", "random", "time", "start", "finish", "crate", "__graph"];

pub(super) fn atomic<'a>(item: &'a DeriveInput, report: &mut Report) -> Atomic<'a> {
    let state = match &item.data {
        Data::Struct(data) => data
            .fields
            .iter()
            .zip(data.fields.members())
            .map(|(field, member)| variable(field, member, report))
            .collect(),
        Data::Enum(data) => {
            let fields = data.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.attrs);
            let attributes = data.variants.iter().map(|variant| &variant.attrs).chain(fields).flatten();
            for attribute in attributes.filter(|attribute| options::is_ours(attribute)) {
                let help = "make the atomic a struct, with this enum as one of its fields";
                report.error(attribute, "only the fields of a struct can be statistics or be watched", help);
            }
            Vec::new()
        }
        Data::Union(data) => {
            report.error(data.union_token, "a union cannot be an atomic", "make it a struct");
            Vec::new()
        }
    };
    Atomic { item, options: read_options(item, report), state }
}

fn read_options(item: &DeriveInput, report: &mut Report) -> Options {
    let mut options = Options::default();
    for setting in options::read(&item.attrs, "an atomic", KNOWN, report) {
        match setting.name {
            "inputs" => options.inputs = interface(&setting, report),
            "outputs" => options.outputs = interface(&setting, report),
            "passive" => options.passive = Some(setting.flag(report)),
            "random" => {
                setting.flag(report);
                options.random = true;
            }
            "__graph" => options.graph = true,
            "time" => options.time = Some(setting.ty("`time = Type`, such as `time = Millis`", report)),
            "start" => options.start = setting.value("`start = Self::function`", report),
            "finish" => options.finish = setting.value("`finish = Self::function`", report),
            _ => options.library = setting.library(report),
        }
    }
    // A passive atomic may still share the enums of an interface.
    if let (Some(passive), Some([_, ..])) = (&options.passive, options.outputs.ports()) {
        let what = format!("`{}` is passive, so it never sends, but it declares outputs", item.ident);
        options.contradiction = Some(report.stand_in(passive, what, "remove `passive` or `outputs(..)`"));
    }
    options
}

fn interface(setting: &Setting, report: &mut Report) -> Interface {
    if let Some(list) = setting.list() {
        return Interface::parse(list, report);
    }
    let example = format!("`{0}(Name: Type, ..)` or `{0} = Enum`", setting.name);
    Interface::Shared(setting.ty(&example, report).into())
}

fn variable<'a>(field: &'a Field, member: Member, report: &mut Report) -> Variable<'a> {
    let settings = options::read(&field.attrs, "an atomic's field", &["statistic", "watch"], report);
    let mut has =
        |name| settings.iter().find(|setting| setting.name == name).map(|setting| setting.flag(report)).is_some();
    let name = match &member {
        Member::Named(name) => plain(name),
        Member::Unnamed(position) => position.index.to_string(),
    };
    Variable { field, member, name, statistic: has("statistic"), watched: has("watch") }
}
