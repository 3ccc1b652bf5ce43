//! Doc comments as HTML. Paragraphs, code spans and code blocks are kept, and all else is plain text.

use maud::{Markup, html};

pub fn render(doc: &str) -> Markup {
    html! {
        @for (index, part) in doc.split("```").enumerate() {
            @if index % 2 == 1 {
                pre { (part.split_once('\n').map_or(part, |(_language, code)| code).trim_end()) }
            } @else {
                @for paragraph in part.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty()) {
                    p { (spans(paragraph)) }
                }
            }
        }
    }
}

/// The first paragraph.
pub fn summary(doc: &str) -> Markup {
    spans(doc.trim().split("\n\n").next().unwrap_or_default())
}

fn spans(text: &str) -> Markup {
    if text.matches('`').count() % 2 == 1 {
        return html! { (text) };
    }
    html! {
        @for (index, part) in text.split('`').enumerate() {
            @if index % 2 == 1 {
                code { (part) }
            } @else {
                @for (row, line) in part.split('\n').enumerate() {
                    @if row > 0 {
                        @if line.trim_start().starts_with("- ") || line.trim_start().starts_with("* ") { br; } @else { " " }
                    }
                    (line)
                }
            }
        }
    }
}
