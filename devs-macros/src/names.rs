//! The modeller's names, as text.

use syn::Ident;
use syn::ext::IdentExt;

/// The name without `r#`.
pub fn plain(name: &Ident) -> String {
    name.unraw().to_string()
}

/// The known name that `name` may be a misspelling of.
pub fn nearest<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let name = name.to_lowercase();
    let distance = |other: &S| strsim::damerau_levenshtein(&name, &other.as_ref().to_lowercase());
    known.into_iter().min_by_key(distance).filter(|other| distance(other) <= name.chars().count().max(3) / 3)
}

/// Help for a name that is not among the `known` ones of its `kind`, which is a plural.
pub fn suggest<S: AsRef<str>>(name: &str, kind: &str, known: &[S]) -> String {
    const SHOWN: usize = 12;
    if let Some(nearest) = nearest(name, known) {
        return format!("did you mean `{}`?", nearest.as_ref());
    }
    let listed: Vec<_> = known.iter().take(SHOWN).map(|name| format!("`{}`", name.as_ref())).collect();
    match known.len() {
        0 => format!("there are no {kind}: declare one"),
        1..=SHOWN => format!("use one of the {kind}: {}", listed.join(", ")),
        all => format!("use one of the {kind}: {} and {} more", listed.join(", "), all - SHOWN),
    }
}

/// A number that stands for a port's name in a type (FNV-1a).
pub fn hash(name: &Ident) -> u64 {
    plain(name).bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
