//! Finds the net that was asked for among those of a file.

use crate::error::quoted;
use crate::{Note, ReadError};

/// What a net can be asked for by, beside its number.
pub(crate) struct Heading {
    pub(crate) id: Option<String>,
    pub(crate) name: Option<String>,
}

/// The warning for a file of several nets, of which none was asked for.
pub(crate) fn first_of(nets: usize) -> Note {
    Note::warning("other-nets", format!("the file holds {nets} nets, and the first was read: --net picks another"))
}

/// The index of the net with that id, else that name, else that number from 1.
pub(crate) fn find(headings: &[Heading], choice: &str) -> Result<usize, ReadError> {
    let is = |text: &Option<String>| text.as_deref() == Some(choice);
    let resembles =
        |text: &Option<String>| text.as_ref().is_some_and(|text| text.to_lowercase() == choice.to_lowercase());
    let tests: [&dyn Fn(usize) -> bool; 4] = [
        &|index| is(&headings[index].id),
        &|index| is(&headings[index].name),
        &|index| choice.parse() == Ok(index + 1),
        &|index| resembles(&headings[index].id) || resembles(&headings[index].name),
    ];
    let fitting = tests.iter().map(|fits| (0..headings.len()).filter(|&index| fits(index)).collect::<Vec<_>>());
    let (code, message) = match fitting.into_iter().find(|found| !found.is_empty()).as_deref() {
        Some(&[index]) => return Ok(index),
        Some(several) => ("ambiguous-net", format!("{} nets are called {}", several.len(), quoted(choice))),
        None => ("unknown-net", format!("the file has no net {}", quoted(choice))),
    };
    Err(ReadError::new(code, message).with_hint(choices(headings)))
}

/// A hint that lists the nets.
pub(crate) fn choices(headings: &[Heading]) -> String {
    const SHOWN: usize = 10;
    let describe = |(index, heading): (usize, &Heading)| {
        let titles = heading.id.iter().chain(heading.name.iter().filter(|&name| Some(name) != heading.id.as_ref()));
        titles.fold((index + 1).to_string(), |line, title| format!("{line} or {}", quoted(title)))
    };
    let list: Vec<_> = headings.iter().enumerate().take(SHOWN).map(describe).collect();
    format!("--net takes {}{}", list.join("; "), if headings.len() > SHOWN { "; and so on" } else { "" })
}
