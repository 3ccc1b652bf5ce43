//! What the macro can tell of the Rust expressions in a coupling.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{BinOp, Expr, Lit, UnOp};

use crate::coupled::ast::{Form, Model};
use crate::names::{nearest, plain};
use crate::report::Report;
use crate::source::{at, refill};

/// The value of an expression of whole numbers alone.
pub fn literal(expression: &Expr) -> Option<i128> {
    match expression {
        Expr::Lit(literal) => {
            if let Lit::Int(number) = &literal.lit {
                number.base10_parse().ok()
            } else {
                None
            }
        }
        Expr::Paren(inner) => literal(&inner.expr),
        Expr::Group(inner) => literal(&inner.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => literal(&unary.expr)?.checked_neg(),
        Expr::Binary(binary) => {
            let (left, right) = (literal(&binary.left)?, literal(&binary.right)?);
            match binary.op {
                BinOp::Add(_) => left.checked_add(right),
                BinOp::Sub(_) => left.checked_sub(right),
                BinOp::Mul(_) => left.checked_mul(right),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Whether an expression is made of numbers and the names of constants.
pub fn constant(expression: &Expr) -> bool {
    match expression {
        Expr::Lit(literal) => matches!(literal.lit, Lit::Int(_)),
        Expr::Paren(inner) => constant(&inner.expr),
        Expr::Group(inner) => constant(&inner.expr),
        Expr::Binary(binary) => constant(&binary.left) && constant(&binary.right),
        Expr::Path(path) => {
            path.path.segments.last().is_some_and(|last| plain(&last.ident).starts_with(char::is_uppercase))
        }
        _ => false,
    }
}

/// The identifiers that are surely variables from outside. Beside a `|`, any may be a closure's own.
pub fn variables(tokens: TokenStream) -> Vec<Ident> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    if tokens.iter().any(|token| is(token, '|')) {
        return Vec::new();
    }
    let is_field = |at: usize| at > 0 && is(&tokens[at - 1], '.');
    let each = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(name) if !is_field(at) => vec![name.clone()],
        TokenTree::Group(group) => variables(group.stream()),
        _ => Vec::new(),
    };
    tokens.iter().enumerate().flat_map(each).collect()
}

pub fn check(model: &Model, tokens: &impl ToTokens, report: &mut Report) {
    rewrite(model, tokens.to_token_stream(), report);
}

/// Replaces `self.<parameter>` and `self.<component>.len()` with local variables, which are read
/// before the components are borrowed.
pub fn localise(model: &Model, tokens: &impl ToTokens) -> TokenStream {
    rewrite(model, tokens.to_token_stream(), &mut Report::default())
}

fn rewrite(model: &Model, tokens: TokenStream, report: &mut Report) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let (mut rest, mut rewritten) = (tokens.as_slice(), TokenStream::new());
    while let [token, after @ ..] = rest {
        rest = after;
        match token {
            TokenTree::Group(group) => rewritten.extend([refill(group, rewrite(model, group.stream(), report))]),
            TokenTree::Ident(word) if word == "self" && !after.first().is_some_and(|next| is(next, ':')) => {
                if let Some((local, used)) = local(model, after) {
                    rewritten.extend(local);
                    rest = &after[used..];
                } else {
                    refuse(model, word, after, report);
                }
            }
            other => rewritten.extend([other.clone()]),
        }
    }
    rewritten
}

/// Reports a use of `self` that is neither of the two.
fn refuse(model: &Model, word: &Ident, after: &[TokenTree], report: &mut Report) {
    let field = match after {
        [dot, TokenTree::Ident(field), ..] if is(dot, '.') => Some(field),
        _ => None,
    };
    let parameters = model.parameters.iter().filter_map(|parameter| parameter.ident.as_ref().map(plain));
    let names = parameters.chain(model.components.iter().map(|component| plain(&component.name)));
    if let Some(field) = field.filter(|field| model.position(field).is_none())
        && let Some(meant) = nearest(&plain(field), names)
    {
        let what = format!("`{}` has no field `{field}`", model.item.ident);
        return report.error(field, what, format!("did you mean `{meant}`?"));
    }
    report.error(
        quote!(#word #field),
        "a coupling can read only `self.<parameter>` and `self.<array>.len()`",
        "couplings are fixed while the model runs: keep the value in a field marked `#[devs(parameter)]`",
    );
}

/// The variable for what follows a `self`, and the number of tokens that it stands for.
fn local(model: &Model, after: &[TokenTree]) -> Option<(TokenStream, usize)> {
    let [dot, TokenTree::Ident(name), rest @ ..] = after else { return None };
    if !is(dot, '.') {
        return None;
    }
    if model.refused.contains(&plain(name)) {
        // Most likely a parameter without its attribute, which has been reported.
        return Some((quote_spanned!(at(name)=> self.#name), 2));
    }
    if let Some(position) =
        model.parameters.iter().position(|field| field.ident.as_ref().map(plain) == Some(plain(name)))
    {
        let local = format_ident!("__parameter{position}", span = at(name));
        return Some((quote_spanned!(at(name)=> (*#local)), 2));
    }
    let position = model.position(name)?;
    let [dot, TokenTree::Ident(method), TokenTree::Group(call), ..] = rest else { return None };
    let is_len = is(dot, '.') && method == "len" && call.delimiter() == Delimiter::Parenthesis;
    let has_len = matches!(model.components[position].form, Form::Array(_) | Form::Vec);
    (is_len && has_len).then(|| (format_ident!("__len{position}", span = at(name)).into_token_stream(), 5))
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}
