//! A diagram in Graphviz's DOT language.

use maud::html;

use super::chart::{Arrow, Chart};
use super::outline::{Anchor, Outline, port_id};
use super::text::one_line;
use crate::model::Side;

pub const PREAMBLE: &str = "digraph {
  graph [rankdir=LR, fontname=\"monospace\", labeljust=l];
  node [fontname=\"monospace\", fontsize=11];
  edge [fontname=\"monospace\", fontsize=10];";

pub fn render(outline: &Outline) -> String {
    let mut lines = vec![PREAMBLE.into()];
    add(outline, "  ", &mut lines);
    lines.join("\n") + "\n}\n"
}

fn add(outline: &Outline, indent: &str, lines: &mut Vec<String>) {
    let Outline { id, title, .. } = outline;
    if !outline.open {
        let shape = if outline.stacked { "box3d" } else { "box" };
        let style = if outline.absent { "dashed" } else { "solid" };
        return lines
            .push(format!("{indent}{id} [shape={shape}, style={style}, margin=0, label=<{}>];", table(outline)));
    }
    lines.push(format!("{indent}subgraph cluster_{id} {{"));
    lines.push(format!("{indent}  label={};", quoted(std::slice::from_ref(title))));
    for side in Side::BOTH {
        for (index, name) in outline.ports(side).iter().enumerate() {
            lines.push(format!(
                "{indent}  {id}_{} [shape=cds, label={}];",
                port_id(side, index),
                quoted(&[one_line(name)])
            ));
        }
    }
    for part in &outline.parts {
        add(part, &format!("{indent}  "), lines);
    }
    for link in &outline.links {
        let label = if link.label.is_empty() { String::new() } else { format!(" [label={}]", quoted(&link.label)) };
        lines.push(format!("{indent}  {} -> {}{label};", end(&link.from, 'e'), end(&link.to, 'w')));
    }
    lines.push(format!("{indent}}}"));
}

fn end(Anchor { owner, port, open, .. }: &Anchor, compass: char) -> String {
    format!("{owner}{}{port}:{compass}", if *open { '_' } else { ':' })
}

/// An HTML-like label. Graphviz expands `\N` and its kin even there.
fn table(outline: &Outline) -> String {
    let cell = |side, row: usize, align| match outline.ports(side).get(row) {
        Some(name) => html! { td port=(port_id(side, row)) align=(align) { (one_line(name)) } },
        None => html! { td {} },
    };
    let table = html! {
        table border="0" cellspacing="0" cellpadding="4" {
            tr { td colspan="2" { b { (outline.title) " " } } }
            @for row in 0..outline.inputs.len().max(outline.outputs.len()) {
                tr { (cell(Side::Input, row, "left")) (cell(Side::Output, row, "right")) }
            }
        }
    };
    table.into_string().replace('\\', "\\\\")
}

/// A string of several lines. Graphviz reads entities in it.
pub fn quoted(lines: &[String]) -> String {
    let escaped = lines.iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
}

pub fn render_chart(chart: &Chart) -> String {
    let mut lines = vec![PREAMBLE.into(), "  start [shape=point];".into(), "  start -> s0;".into()];
    for (index, bubble) in chart.bubbles.iter().enumerate() {
        let borders = if bubble.passive { 2 } else { 1 };
        lines.push(format!(
            "  s{index} [shape=box, style=rounded, peripheries={borders}, label={}];",
            quoted(&bubble.lines())
        ));
    }
    for Arrow { from, to, internal, label } in &chart.arrows {
        let style = if *internal { "dashed" } else { "solid" };
        lines.push(format!("  s{from} -> s{to} [style={style}, label={}];", quoted(label)));
    }
    lines.join("\n") + "\n}\n"
}
