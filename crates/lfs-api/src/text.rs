//! Puts the libraries' answers into words, with the names that users gave their nodes.

pub(crate) mod firing;
mod layout;
pub(crate) mod sequence;
mod subject;
pub(crate) mod verdict;

pub(crate) use lfs_internal::text::{counted, grouped};
use lfs_net::Stop;

pub use self::layout::{Section, Stream, Text};
pub(crate) use self::subject::Subject;

/// Spells items until they have filled `room` characters, and counts the rest.
pub(crate) fn first_few<T>(
    mut items: impl Iterator<Item = T>,
    room: usize,
    spell: impl Fn(T) -> String,
) -> Vec<String> {
    let (mut shown, mut used) = (Vec::new(), 0);
    while used < room
        && let Some(item) = items.next()
    {
        let text = spell(item);
        used += text.chars().count() + 2;
        shown.push(text);
    }
    match (items.next(), items.count()) {
        (None, _) => {}
        (Some(last), 0) => shown.push(spell(last)),
        (Some(_), others) => shown.push(format!("… {} more", grouped(others as u128 + 1))),
    }
    shown
}

/// Why a computation has no answer.
pub(crate) fn cause(stop: Stop) -> &'static str {
    match stop {
        Stop::Timeout => "time ran out",
        Stop::Cancelled => "the run was interrupted",
        Stop::Stuck => "the method got stuck",
        Stop::Limit => "a limit was reached",
        _ => "the run was stopped",
    }
}

/// `value` as it is typed in a shell.
pub(crate) fn as_argument(value: &str) -> String {
    match value.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '=' | ',' | '.' | '-')) {
        true => value.to_owned(),
        false => format!("'{}'", value.replace('\'', r"'\''")),
    }
}

/// With a capital and a full stop. `text` must not start with a user's name.
pub(crate) fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    format!("{}{}.", letters.next().map(|first| first.to_uppercase().to_string()).unwrap_or_default(), letters.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_cut_only_where_that_saves_room() {
        let cut = |count| first_few(0..count, 6, |item: u32| item.to_string());
        assert_eq!(cut(3), ["0", "1", "2"]);
        assert_eq!(cut(4), ["0", "1", "… 2 more"]);
    }
}
