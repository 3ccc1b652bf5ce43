//! Checks the select rules, and spells out `..`. Whether they settle every tie depends on which
//! components are passive, so that is left to the compiler.

use quote::quote;
use syn::Ident;

use crate::coupled::ast::{Model, Select, WrittenRule, WrittenSelect};
use crate::names::plain;
use crate::report::Report;

pub fn check(model: &Model, written: WrittenSelect, report: &mut Report) -> Select {
    let has_plain_rule = |component| {
        let names_it = |rule: &WrittenRule| matches!(rule, WrittenRule::Named(names) if names.len() == 1 && model.position(&names[0]) == Some(component));
        written.rules.iter().any(names_it)
    };
    let mut select = Select { keyword: written.keyword.clone(), rules: Vec::new(), whole: written.whole };
    // The rules that `..` stands for.
    let mut rest = None;
    for rule in &written.rules {
        match rule {
            WrittenRule::Rest(dots) if rest.is_some() => {
                report.error(dots, "`..` stands twice in `select`", "keep the first")
            }
            WrittenRule::Rest(_) => {
                let start = select.rules.len();
                select.rules.extend((0..model.components.len()).filter(|&it| !has_plain_rule(it)).map(|it| vec![it]));
                rest = Some(start..select.rules.len());
            }
            WrittenRule::Named(names) => {
                let Some(set) = resolve(model, names, report) else {
                    select.whole = false;
                    continue;
                };
                let Some(earlier) = select.rules.iter().position(|earlier| earlier.iter().all(|it| set.contains(it)))
                else {
                    select.rules.push(set);
                    continue;
                };
                let origin =
                    if rest.as_ref().is_some_and(|rest| rest.contains(&earlier)) { ", from `..`," } else { "" };
                let (dead, earlier) = (text(model, &set), text(model, &select.rules[earlier]));
                let what =
                    format!("the rule `{dead}` is dead: the earlier rule `{earlier}`{origin} holds whenever it does");
                report.error(quote!(#(#names)*), what, "remove one of the two, or put this one first");
            }
        }
    }
    select
}

fn resolve(model: &Model, names: &[Ident], report: &mut Report) -> Option<Vec<usize>> {
    let mut set = Vec::new();
    for name in names {
        let component = super::component(model, name, report);
        if component.is_some() && set.contains(&component) {
            report.error(
                name,
                format!("`{name}` stands twice in one rule"),
                "a rule names its winner, and after `if` the others",
            );
            return None;
        }
        set.push(component);
    }
    set.into_iter().collect()
}

fn text(model: &Model, rule: &[usize]) -> String {
    let names: Vec<_> = rule.iter().map(|&component| plain(&model.components[component].name)).collect();
    match names.as_slice() {
        [winner, others @ ..] if !others.is_empty() => format!("{winner} if {}", others.join(" & ")),
        _ => names.concat(),
    }
}
