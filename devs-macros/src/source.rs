//! The user's tokens: their text, their lists and their places.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, Meta};

/// The tokens on one line, spaced as they were written.
pub fn text(tokens: &impl ToTokens) -> String {
    let mut writer = Writer { text: String::new(), end: None, joint: false };
    writer.stream(tokens.to_token_stream());
    writer.text
}

struct Writer {
    text: String,
    /// Where the latest token ended.
    end: Option<Place>,
    joint: bool,
}

impl Writer {
    fn stream(&mut self, tokens: TokenStream) {
        for token in tokens {
            let TokenTree::Group(group) = &token else {
                self.word(&token.to_string(), token.span());
                self.joint = matches!(&token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
                continue;
            };
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => {
                    self.stream(group.stream());
                    continue;
                }
            };
            self.word(open, group.span_open());
            self.joint = open != "{";
            self.stream(group.stream());
            self.joint = close != "}";
            self.word(close, group.span_close());
        }
    }

    fn word(&mut self, word: &str, span: Span) {
        let (start, end) = places(span).unzip();
        if !self.joint && !self.text.is_empty() && (start.is_none() || start != self.end) {
            self.text.push(' ');
        }
        self.text.push_str(word);
        (self.end, self.joint) = (end, false);
    }
}

/// A line and a column.
type Place = (usize, usize);

/// Where a token starts and ends. Only the compiler knows, so a unit test gets none.
fn places(span: Span) -> Option<(Place, Place)> {
    let place = |span: proc_macro::Span| (span.line(), span.column());
    proc_macro::is_available().then(|| (place(span.unwrap().start()), place(span.unwrap().end())))
}

/// The tokens in a form that ignores their spacing, for comparisons.
pub fn key(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}

/// The doc comments, as an expression of type `&'static str`.
pub fn doc(attributes: &[Attribute]) -> TokenStream {
    let lines = attributes.iter().filter_map(|attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => Some(&pair.value),
        _ => None,
    });
    let mut parts = Vec::new();
    for line in lines {
        if !parts.is_empty() {
            parts.push(quote!("\n"));
        }
        parts.push(match line {
            Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => {
                let line = line.value();
                line.strip_prefix(' ').unwrap_or(&line).to_token_stream()
            }
            computed => computed.to_token_stream(),
        });
    }
    match parts.as_slice() {
        [] => quote!(""),
        [line] => line.clone(),
        _ => quote!(::core::concat!(#(#parts),*)),
    }
}

/// A span for generated code whose errors belong at these tokens.
pub fn at(tokens: &impl Spanned) -> Span {
    Span::call_site().located_at(tokens.span())
}

/// The items of a list, so that a mistake in one leaves the others to be read. A comma between
/// angle brackets, or among the parameters of a closure after `=`, separates nothing.
pub fn split(tokens: TokenStream, separator: char) -> Vec<TokenStream> {
    let mut items = vec![TokenStream::new()];
    let (mut angles, mut in_bars, mut previous) = (0_usize, false, ' ');
    for token in tokens {
        let punct = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
        match punct {
            '<' if separator == ',' => angles += 1,
            '>' if previous != '-' => angles = angles.saturating_sub(1),
            '|' => in_bars = separator == ',' && previous == '=',
            _ => {}
        }
        previous = punct;
        match items.last_mut() {
            Some(item) if punct != separator || angles > 0 || in_bars => item.extend([token]),
            _ => items.push(TokenStream::new()),
        }
    }
    items.retain(|item| !item.is_empty());
    items
}

/// Every identifier among the tokens, at any depth.
pub fn idents(tokens: &impl ToTokens) -> Vec<Ident> {
    let each = |token| match token {
        TokenTree::Ident(ident) => vec![ident],
        TokenTree::Group(group) => idents(&group.stream()),
        _ => Vec::new(),
    };
    tokens.to_token_stream().into_iter().flat_map(each).collect()
}

/// The group with other tokens inside.
pub fn refill(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), tokens);
    refilled.set_span(group.span());
    refilled.into()
}
