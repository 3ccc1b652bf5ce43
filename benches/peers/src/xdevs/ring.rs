//! The ring as segments of segments. A coordinator visits all its components at each of its events, so
//! a flat ring would cost a visit to every node for each token.

use std::ops::Range;

use xdevs::modeling::Coupled;

use super::atomic::{Token, atomic};
use super::coupled;
use crate::states::Node;

/// The components of a segment. Of 2, 3, 4, 6 and 10, this takes the fewest instructions in the ring of 1,000.
const PARTS: usize = 4;

/// Adds the nodes to `parent` as one component, and gives its name.
fn add_segment(parent: &mut Coupled, nodes: Range<usize>) -> String {
    let name = nodes.start.to_string();
    if nodes.len() == 1 {
        parent.add_component(atomic(&name, Node::new(nodes.start), ["in"], ["out"]));
        return name;
    }
    let mut segment = coupled::<Token>(&name, &["in"], &["out"]);
    // Only the last part is short, so that nearly all nodes lie in full segments.
    let step = PARTS.pow((nodes.len() - 1).ilog(PARTS));
    let parts = nodes.clone().step_by(step).map(|first| first..nodes.end.min(first + step));
    let names: Vec<_> = parts.map(|part| add_segment(&mut segment, part)).collect();
    segment.add_eic("in", &names[0], "in");
    for pair in names.windows(2) {
        segment.add_ic(&pair[0], "out", &pair[1], "in");
    }
    segment.add_eoc(&names[names.len() - 1], "out", "out");
    parent.add_component(Box::new(segment));
    name
}

pub fn model(nodes: usize) -> Coupled {
    let mut ring = Coupled::new("ring");
    let all = add_segment(&mut ring, 0..nodes);
    ring.add_ic(&all, "out", &all, "in");
    ring
}
