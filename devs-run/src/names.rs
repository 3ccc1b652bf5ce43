//! Finding the name that a user meant.

use crate::failure::quoted;

/// A name without its letter case and its word separators.
fn plain(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, '_' | '-') && !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// The position of `name`: as written, or else the only one that differs just in case, or in case and separators.
pub(crate) fn position(name: &str, known: &[&str]) -> Option<usize> {
    let only = |form: fn(&str) -> String| {
        let name = form(name);
        let mut alike = (0..known.len()).filter(|&at| form(known[at]) == name);
        alike.next().filter(|_| alike.next().is_none())
    };
    known.iter().position(|it| *it == name).or_else(|| only(str::to_lowercase)).or_else(|| only(plain))
}

/// The known name of which `name` is most likely a slip.
pub(crate) fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name: String = plain(name).chars().take(100).collect();
    let distance = |it: &str| {
        let it = plain(it);
        let edits = strsim::osa_distance(&name, &it);
        let is_part = name.len() >= 3 && it.contains(&name);
        (edits <= (it.len() / 3).max(1) || is_part).then_some(edits)
    };
    known.iter().filter_map(|it| Some((distance(it)?, *it))).min().map(|(_, it)| it)
}

/// The known name with which a longer heading begins, as `Size (kg)` does with `size`.
pub(crate) fn leading<'a>(heading: &str, known: &[&'a str]) -> Option<&'a str> {
    let mut ends = heading.match_indices(|c: char| !c.is_alphanumeric()).take(10);
    ends.find_map(|(end, _)| Some(known[position(&heading[..end], known)?]))
}

/// The known name that was most likely meant, by a slip or by a longer heading.
pub(crate) fn meant<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    nearest(name, known).or_else(|| leading(name, known))
}

/// Says that there is no such `kind` of thing, and what there is.
pub(crate) fn unknown(kind: &str, name: &str, known: &[&str]) -> String {
    const SHOWN: usize = 20;
    let advice = match meant(name, known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if known.is_empty() => "there are none".to_owned(),
        None => {
            let more = if known.len() > SHOWN { ", ..." } else { "" };
            format!("choose from `{}`{more}", known[..known.len().min(SHOWN)].join("`, `"))
        }
    };
    format!("there is no {kind} {}: {advice}", quoted(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letter_case_matters_only_where_it_tells_names_apart() {
        assert_eq!(position("ARRIVAL-RATE", &["servers", "arrival_rate"]), Some(1));
        assert_eq!(position("AB", &["Ab", "AB"]), Some(1));
        assert_eq!(position("ab", &["Ab", "AB"]), None);
        assert_eq!(position("a_b", &["Ab", "A_b"]), Some(1));
    }
}
