//! The geometry of a model's box: closed, or opened to show its components.

use anyhow::{Result, ensure};
use devs_core::Description;
use devs_core::description::{Body, Component, CoupledBody, Field, Form, ModelType};

use super::interior::{self, Interior};
use super::text::{self, LARGE, SMALL};
use crate::model::{self, Side};

/// The height of a box's name and type.
pub const HEADER: f64 = 40.0;
/// The height of a port's row.
pub const ROW: f64 = 22.0;
/// The height of the two lines that a report writes the current state in.
pub const STATUS: f64 = 36.0;
/// How far a port's triangle stands out from its box.
pub const PIN: f64 = 10.0;
/// How far the cards behind an array's box stand out, above it and to its right.
pub const STACK: f64 = 8.0;
pub const PADDING: f64 = 8.0;

/// The most boxes and couplings in one diagram. Beyond it, the layout takes minutes and nobody can read it.
pub const MAX_ITEMS: usize = 3_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Atomic,
    Passive,
    Coupled,
    /// An absent `Option` or an empty array.
    Absent,
}

#[derive(Debug)]
pub struct Figure {
    pub width: f64,
    pub height: f64,
    pub name: String,
    pub subtitle: String,
    pub tooltip: String,
    pub look: Look,
    pub stacked: bool,
    /// Whether the last row is kept for the current state.
    pub has_status: bool,
    /// The model's position in the description.
    pub model: Option<usize>,
    pub pins: Vec<Pin>,
    pub interior: Option<Interior>,
}

/// A port, on the left side of its box if it is an input, and otherwise on the right.
#[derive(Debug)]
pub struct Pin {
    pub side: Side,
    pub name: String,
    pub label: String,
    pub tooltip: String,
    pub y: f64,
}

/// Measures the figures of one diagram.
pub struct Drafter<'a> {
    description: &'a Description,
    with_status: bool,
    items: usize,
}

impl<'a> Drafter<'a> {
    /// `with_status` keeps a line in each closed box for a report to write in.
    pub fn new(description: &'a Description, with_status: bool) -> Self {
        Self { description, with_status, items: 0 }
    }

    /// The outermost box, with `depth` levels opened.
    pub fn root(&mut self, position: usize, depth: usize) -> Result<Figure> {
        let model = &self.description.models[position];
        let subtitle = match &model.body {
            Body::Atomic(_) => "atomic".into(),
            Body::Coupled(CoupledBody { select: Some(rules), .. }) if !rules.is_empty() => {
                format!("select {}", rules.iter().map(model::rule_text).collect::<Vec<_>>().join(", "))
            }
            Body::Coupled(_) => "coupled".into(),
        };
        let mut figure = self.closed(&model.name, &subtitle, Some(position), pins(model));
        figure.tooltip = tooltip(&[&model.name, &subtitle, &model.doc]);
        self.opened(figure, depth)
    }

    /// The box of one of `parent`'s components.
    pub fn component(&mut self, parent: &CoupledBody, component: &Component, depth: usize) -> Result<Figure> {
        let position = model::first_model(component);
        let model = position.map(|position| &self.description.models[position]);
        let type_name = model.map_or(&component.type_name, |model| &model.name);
        let subtitle = match (component.form, model) {
            (Form::Optional, None) => format!("{type_name}, absent"),
            (Form::Optional, Some(_)) => format!("{type_name}, optional"),
            _ => type_name.clone(),
        };
        let name = model::component_text(component);
        let mut figure =
            self.closed(&name, &subtitle, position, model.map_or_else(|| coupled_pins(parent, component), pins));
        figure.tooltip =
            tooltip(&[&format!("{name}: {type_name}"), &component.doc, model.map_or("", |model| &model.doc)]);
        figure.stacked = component.form == Form::Array;
        self.opened(figure, depth)
    }

    fn closed(&self, name: &str, subtitle: &str, model: Option<usize>, pins: Vec<Pin>) -> Figure {
        let look = match model.map(|model| &self.description.models[model].body) {
            None => Look::Absent,
            Some(Body::Coupled(_)) => Look::Coupled,
            Some(Body::Atomic(body)) if body.passive => Look::Passive,
            Some(Body::Atomic(_)) => Look::Atomic,
        };
        let has_status = self.with_status && look != Look::Absent;
        let (name, subtitle) = (text::label(name), text::label(subtitle));
        let title = text::width(&name, LARGE).max(text::width(&subtitle, SMALL));
        let labels: f64 = Side::BOTH.iter().map(|&side| label_width(&pins, side)).sum();
        let least = if has_status { 128.0 } else { 72.0 };
        let rows = pins.iter().map(|pin| pin.y + ROW / 2.0).fold(HEADER, f64::max);
        Figure {
            width: title.max(labels + 2.0 * PADDING).max(least) + 2.0 * PADDING,
            height: rows + if has_status { STATUS } else { 2.0 },
            name,
            subtitle,
            tooltip: String::new(),
            look,
            stacked: false,
            has_status,
            model,
            pins,
            interior: None,
        }
    }

    fn opened(&mut self, mut figure: Figure, depth: usize) -> Result<Figure> {
        let description = self.description;
        if let Some(body) = figure.model.and_then(|model| model::coupled(&description.models[model]))
            && depth > 0
        {
            self.items += body.components.len() + body.couplings.len();
            ensure!(
                self.items <= MAX_ITEMS,
                "the diagram would have more than {MAX_ITEMS} boxes and couplings; \
                 `devs diagram` can draw a smaller --depth or one --path, or write --format dot"
            );
            let components = body.components.iter().map(|component| self.component(body, component, depth - 1));
            interior::lay_out(&mut figure, components.collect::<Result<_>>()?, body)?;
        }
        Ok(figure)
    }
}

/// The width of the widest port name on one side.
pub fn label_width(pins: &[Pin], side: Side) -> f64 {
    text::widest(pins.iter().filter(|pin| pin.side == side).map(|pin| &pin.label))
}

fn pin(side: Side, row: usize, name: &str, tooltip: String) -> Pin {
    Pin { side, name: name.into(), label: text::label(name), tooltip, y: HEADER + (row as f64 + 0.5) * ROW }
}

fn pins(model: &ModelType) -> Vec<Pin> {
    let about = |port: &Field| tooltip(&[&format!("{}: {}", port.name, port.type_name), &port.doc]);
    let of_side = |side: Side| {
        side.ports(model).iter().enumerate().map(move |(row, port)| pin(side, row, &port.name, about(port)))
    };
    Side::BOTH.into_iter().flat_map(of_side).collect()
}

/// A component without a model is known only by the ports that couplings name.
fn coupled_pins(parent: &CoupledBody, component: &Component) -> Vec<Pin> {
    let of_side = |side: Side| {
        let names = model::coupled_ports(parent, component, side);
        names.into_iter().enumerate().map(move |(row, name)| pin(side, row, name, tooltip(&[name])))
    };
    Side::BOTH.into_iter().flat_map(of_side).collect()
}

fn tooltip(paragraphs: &[&str]) -> String {
    let present: Vec<_> = paragraphs.iter().map(|text| text.trim()).filter(|text| !text.is_empty()).collect();
    text::printable(&present.join("\n"))
}
