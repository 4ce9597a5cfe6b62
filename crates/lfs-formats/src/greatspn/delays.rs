//! The delays of transitions. GreatSPN's `delay` is a rate for an exponential transition, and a density for a general one.

use num_traits::{CheckedAdd, CheckedDiv};

use super::definitions::Definitions;
use crate::draft::{Delay, Draft};
use crate::expression::Number;
use crate::xml::Element;

pub(super) fn read(transitions: &[Element<'_>], definitions: &mut Definitions<'_>, draft: &mut Draft<'_>) {
    // A net that was drawn without time has these defaults throughout.
    let is_default = |it: &Element<'_>| kind(*it) == "EXP" && delay(*it).parse() == Ok(1.0) && !has_servers(*it);
    if transitions.iter().all(is_default) {
        return;
    }
    for &transition in transitions {
        let (name, text) = (transition.attribute("name").unwrap_or_default(), delay(transition));
        let delay = match kind(transition) {
            "IMM" => continue,
            "GEN" => of_density(text, definitions),
            _ => definitions.real(text).map(Delay::Rate),
        };
        let node = draft.symbols.intern(name);
        draft.set_delay(node, delay.unwrap_or(Delay::Unknown), text, name);
        if kind(transition) == "GEN" || has_servers(transition) {
            draft.omit_servers(name);
        }
    }
}

fn kind(transition: Element<'_>) -> &str {
    transition.attribute("type").unwrap_or("EXP")
}

fn delay(transition: Element<'_>) -> &str {
    transition.attribute("delay").unwrap_or("1").trim()
}

fn has_servers(transition: Element<'_>) -> bool {
    transition.attribute("nservers").is_some_and(|servers| !matches!(servers.trim(), "" | "Infinite"))
}

/// `I[d]` is an impulse at d.
fn of_density(text: &str, definitions: &mut Definitions<'_>) -> Option<Delay> {
    let (name, arguments) = text.strip_suffix(']')?.split_once('[')?;
    match name.trim() {
        "I" => definitions.real(arguments).map(Delay::Fixed),
        "Uniform" => {
            let (least, most) = arguments.split_once(',')?;
            let sum = definitions.real(least)?.checked_add(&definitions.real(most)?)?;
            sum.checked_div(&Number::from(2)).map(Delay::Mean)
        }
        _ => None,
    }
}
