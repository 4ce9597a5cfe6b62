//! TAPAAL: components that are joined at shared nodes, constants, and the ages of tokens.

use foldhash::{HashMap, HashSet};
use lfs_net::Node;

use super::{Reader, labels};
use crate::ReadError;
use crate::draft::Side;
use crate::error::Span;
use crate::value::Value;
use crate::xml::Element;

/// What stands beside the nets, and holds for all of them.
#[derive(Default)]
pub(super) struct Declarations {
    is_uncoloured: bool,
    /// Each with its marking.
    shared_places: HashMap<String, Option<(String, Span)>>,
    shared_transitions: HashSet<String>,
    constants: HashMap<String, String>,
}

impl Declarations {
    /// Takes in the start tag of a child of the root.
    pub(super) fn declare(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        let name = || element.required("name").map(str::to_owned);
        match element.name() {
            "shared-place" => {
                let marking = Value::of_attribute(element, "initialMarking");
                self.shared_places.insert(name()?, marking.map(|value| (value.text.to_owned(), value.span)));
            }
            "shared-transition" => _ = self.shared_transitions.insert(name()?),
            "constant" => _ = self.constants.insert(name()?, element.attribute("value").unwrap_or_default().to_owned()),
            "feature" => self.is_uncoloured = element.attribute("isColored") == Some("false"),
            _ => {}
        }
        Ok(())
    }

    /// A net without colours may still be saved with terms for its plain tokens, beside the numbers.
    pub(super) fn waives_colours(&self, object: Element<'_>) -> bool {
        self.is_uncoloured && object.child("type").is_none_or(|sort| labels::text(sort) == "dot")
    }

    /// A number, or the name of a constant.
    pub(super) fn number(&self, value: &Value<'_>, what: &str) -> Result<u64, ReadError> {
        let text = self.constants.get(value.text).map_or(value.text, |constant| constant.trim());
        Value { text, span: value.span.clone() }.number(what)
    }

    /// The marking of a shared place, which holds over what each of its copies says.
    pub(super) fn shared_marking(&self, place: Element<'_>) -> Option<Value<'_>> {
        let (text, span) = self.shared_places.get(place.attribute("name")?)?.as_ref()?;
        Some(Value { text, span: span.clone() })
    }

    fn is_shared(&self, side: Side, name: &str) -> bool {
        match side {
            Side::Place => self.shared_places.contains_key(name),
            Side::Transition => self.shared_transitions.contains(name),
        }
    }
}

impl Reader<'_> {
    /// Ids are local to a component. Where there are several, nodes are called `component.id`, as in TAPAAL's queries.
    pub(super) fn enter_component(&mut self, net: Element<'_>) {
        let id = net.attribute("id").unwrap_or_default();
        if self.contents.has_several_components() {
            self.prefix = format!("{id}.");
        } else if is_component(net) {
            id.clone_into(&mut self.draft.name);
        }
    }

    /// The node to declare, or none for a further copy of a shared one.
    pub(super) fn component_node(
        &mut self,
        side: Side,
        element: Element<'_>,
        id: &str,
        name: &str,
    ) -> Result<Option<Node>, ReadError> {
        let local = format!("{}{id}", self.prefix);
        if self.prefix.is_empty() || !self.contents.tapaal.is_shared(side, name) {
            let name = if name.is_empty() { String::new() } else { format!("{}{name}", self.prefix) };
            return Ok(Some(Node::new(&local).named(&name)));
        }
        let symbols = &mut self.draft.symbols;
        symbols.refer(side, &local, name, element.span().into())?;
        let shared = symbols.intern(name);
        Ok(symbols.node(shared, side).is_none().then(|| Node::new(name).named(name)))
    }
}

pub(super) fn is_component(net: Element<'_>) -> bool {
    net.attribute("active").is_some()
}

/// Whether an arc's `inscription` attribute holds the ages of the tokens that it accepts.
pub(super) fn is_interval(inscription: &str) -> bool {
    inscription.starts_with(['[', '('])
}

/// Whether an interval or an invariant allows every age. A transport arc has its group after a colon.
pub(super) fn is_any_age(constraint: &str) -> bool {
    let ages = constraint.split(':').next().unwrap_or_default().replace(' ', "");
    matches!(ages.as_str(), "[0,inf)" | "<inf" | "")
}
