//! The frame of every HTML page that the studio writes.

use maud::{DOCTYPE, Markup, PreEscaped, html};

const GENERATOR: &str = r#"<meta name="generator" content="devs-studio">"#;

/// A page that may load nothing from anywhere.
pub fn document(title: &str, body: &Markup) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                (PreEscaped(GENERATOR))
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(include_str!("../assets/page.css"))) }
            }
            body { (body) }
        }
    }
}

/// Whether the studio wrote this text, and so may replace it.
pub fn is_ours(text: &str) -> bool {
    text.contains(GENERATOR)
}
