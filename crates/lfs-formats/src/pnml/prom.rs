//! ProM and pm4py: final markings, silent transitions, inhibitors, and the guards of nets with data.

use super::{Reader, labels};
use crate::draft::{Class, Entry, Symbol};
use crate::error::{Span, quoted};
use crate::notes::{Notes, Topic};
use crate::value::Value;
use crate::xml::Element;
use crate::{Dialect, Note, ReadError};

/// The type of net that both write.
pub(crate) const NET_TYPE: &str = "http://www.pnml.org/version-2009/grammar/pnmlcoremodel";

/// The activity of a silent transition.
pub(crate) const INVISIBLE: &str = "$invisible$";

const WEIGHT_IGNORED: Topic =
    Topic::warning("inhibitor-weight", "an inhibitor blocks at any token whatever its weight, as in pm4py and ProM");
const WEIGHT_KEPT: Topic =
    Topic::warning("inhibitor-weight", "an inhibitor blocks from its weight on; pm4py and ProM block at any token");

pub(super) fn is_silent(transition: Element<'_>) -> bool {
    let is_true = |text: &str| text.eq_ignore_ascii_case("true");
    transition.attribute("invisible").is_some_and(is_true)
        || transition.children_named("toolspecific").any(|data| data.attribute("activity") == Some(INVISIBLE))
        || transition.child("silent").map(labels::text).is_some_and(is_true)
        || property(transition, "invisible").is_some_and(is_true)
}

/// What a stochastic net says of a transition.
pub(super) fn property<'t>(transition: Element<'t>, key: &str) -> Option<&'t str> {
    let mut properties = transition.children_named("toolspecific").flat_map(|data| data.children_named("property"));
    properties.find(|property| property.attribute("key") == Some(key)).map(Element::text)
}

impl Reader<'_> {
    /// An inhibitor that has only their spelling has no weight, if the file is theirs.
    pub(super) fn prom_inhibitor(&mut self, arc: Element<'_>, id: &str) {
        let is_theirs =
            arc.child("arctype").is_some() && arc.child("type").is_none() && arc.attribute("type").is_none();
        if !is_theirs || self.amounts == [(Class::FIRST, 1)] {
            return;
        }
        if self.dialect == Dialect::Prom || self.net_type.as_deref() == Some(NET_TYPE) {
            self.draft.notes.mention(WEIGHT_IGNORED, id);
            self.amounts = vec![(Class::FIRST, 1)];
        } else {
            self.draft.notes.mention(WEIGHT_KEPT, id);
        }
    }

    /// Reads `<finalmarkings>`, whose `<place>` elements are no places. A marking that lists none is no marking.
    pub(super) fn final_markings(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        self.recognise(Some(Dialect::Prom));
        let mut markings = element.children_named("marking").filter(|marking| marking.child("place").is_some());
        let Some(first) = markings.next() else { return Ok(()) };
        let entry = |place: Element<'_>| {
            let (node, tokens) = (self.draft.symbols.intern(place.required("idref")?), Value::of_label(place));
            Ok(Entry::new(node, tokens.number("final marking")?, place.span()))
        };
        self.draft.final_marking = Some(first.children_named("place").map(entry).collect::<Result<_, ReadError>>()?);
        if markings.next().is_some() {
            self.draft
                .notes
                .push(Note::warning("final-markings", "of several final markings, only the first was read"));
        }
        Ok(())
    }

    /// Nets with data have the final marking on their places.
    pub(super) fn final_tokens(&mut self, place: Symbol, label: Element<'_>) -> Result<(), ReadError> {
        let value = Value::of_numeric_label(label)?;
        if !value.text.is_empty() {
            let entry = Entry::new(place, value.number("final marking")?, value.span);
            self.data.final_tokens.push(entry);
        }
        Ok(())
    }
}

/// The guards and variables of a net with data.
#[derive(Default)]
pub(super) struct Data {
    /// Each transition that has a guard, and the guard's spot.
    guards: Vec<(String, Span)>,
    has_unbounded_variables: bool,
    /// The final marking as the places give it, which may repeat that of the net.
    pub(super) final_tokens: Vec<Entry>,
}

impl Data {
    pub(super) fn guard(&mut self, transition: Element<'_>, id: &str) {
        if let Some(guard) = Value::of_attribute(transition, "guard").filter(|guard| !matches!(guard.text, "" | "true"))
        {
            self.guards.push((id.to_owned(), guard.span));
        }
    }

    pub(super) fn declare(&mut self, variables: Element<'_>) {
        self.has_unbounded_variables |=
            variables.children().any(|variable| variable.attribute("type") != Some("java.lang.Boolean"));
    }

    pub(super) fn judge(&self, notes: &mut Notes) -> Result<(), ReadError> {
        if let Some((id, span)) = self.guards.first().filter(|_| self.has_unbounded_variables) {
            let message = format!("transition {} has a guard, and the net has variables without bounds", quoted(id));
            let hint = "no place/transition net behaves like this: export the net without its data";
            return Err(ReadError::new("unsupported-guard", message).at(span.clone()).with_hint(hint));
        }
        self.guards.iter().for_each(|(id, _)| notes.mention(Topic::GUARDS, id));
        Ok(())
    }
}
