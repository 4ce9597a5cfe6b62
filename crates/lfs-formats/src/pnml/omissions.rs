//! Tells what the net has no room for. Whatever is not known to be harmless gets a warning.

use super::doubts::{self, Form, Open, Stranger};
use super::{Reader, dialect, labels, tapaal};
use crate::error::quoted;
use crate::notes::Topic;
use crate::value::Value;
use crate::xml::Element;
use crate::{Dialect, Note, ReadError};

const UNKNOWN_ELEMENT: Topic = Topic::warning("unknown-element", "the element {} is unknown, and was left out");
const TOOL_RULE: Topic = Topic::warning("tool-data", "tool-specific data on {} was left out");
const TOOL_DATA: Topic = Topic::remark("tool-data", "the data of the tool {} was left out");
const CASES: Topic = Topic::warning("cases", "tokens are not told apart by their case, as Yasper does");
const RESOURCES: Topic = Topic::remark("resources", "triggers, roles and resources were left out");
const PLAYERS: Topic = Topic::remark("players", "the players of the game were left out");

impl Reader<'_> {
    /// For a child of a net or a page.
    pub(super) fn omit_object(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        match element.name() {
            "definition" => {
                self.recognise(Some(Dialect::Pipe));
                self.draft
                    .notes
                    .mention(Topic::RATES, element.attribute("id").or(element.attribute("name")).unwrap_or_default());
            }
            "name" | "graphics" | "labels" | "stategroup" | "description" | "declaration" | "type" => {}
            name if !is_blank(element) => {
                doubts::refuse_hidden_parts(element)?;
                self.draft.notes.mention_with(UNKNOWN_ELEMENT, name, element.attribute("id").unwrap_or(name));
            }
            _ => {}
        }
        Ok(())
    }

    /// Judges what is unknown of one node or arc, and returns the amount that it lacks if that is among it.
    #[inline]
    pub(super) fn weigh<'t>(
        &mut self,
        strangers: Vec<Stranger<'t>>,
        open: Open,
        owner: &str,
    ) -> Result<Option<Value<'t>>, ReadError> {
        if strangers.is_empty() { Ok(None) } else { self.doubts.weigh(strangers, open, owner, &mut self.draft.notes) }
    }

    /// For a child of a node or an arc. What is unknown is added to `strangers`.
    pub(super) fn omit_label<'t>(
        &mut self,
        label: Element<'t>,
        owner: &str,
        strangers: &mut Vec<Stranger<'t>>,
    ) -> Result<(), ReadError> {
        let text = || labels::text(label);
        let topic = match label.name() {
            "name" | "graphics" | "arcpath" | "description" | "orientation" | "infiniteServer" => None,
            // Judged for the net as a whole.
            "priority" | "readVariable" | "writeVariable" => None,
            // Met only where TAPAAL says that the net has no colours.
            "hlinitialMarking" | "hlinscription" => None,
            "type" if label.child("structure").is_some() => None,
            // Yasper's words for ordinary nodes.
            "type" if matches!(text(), "AND" | "channel") => None,
            "toolspecific" => {
                self.omit_tool_data(label, owner, strangers);
                None
            }
            "timed" | "tagged" => (text() == "true").then_some(Topic::RATES),
            "rate" => (text().parse() != Ok(1.0)).then_some(Topic::RATES),
            "player" => (text() != "0").then_some(PLAYERS),
            "delay" | "time" | "initialMarkingAge" => Some(Topic::TIME),
            // TINA's is only a caption.
            "label" if self.dialect == Dialect::TinaPnml => None,
            "label" => {
                strangers.push(Stranger::label(label, Form::Aside));
                None
            }
            _ if is_blank(label) && (label.children().next().is_some() || !doubts::is_flag(label.name())) => None,
            "guard" | "condition" => Some(Topic::GUARDS),
            _ => {
                doubts::refuse_hidden_nodes(label)?;
                strangers.push(Stranger::label(label, Form::Label));
                strangers.extend(Stranger::within(label));
                None
            }
        };
        if let Some(topic) = topic {
            self.draft.notes.mention(topic, owner);
        }
        Ok(())
    }

    pub(super) fn omit_attributes<'t>(&mut self, element: Element<'t>, owner: &str, strangers: &mut Vec<Stranger<'t>>) {
        for (name, value) in element.attributes() {
            let topic = match (name, element.name()) {
                ("id" | "source" | "target" | "name", _) => continue,
                ("initialMarking" | "capacity", "place") | ("guard" | "invisible", "transition") => continue,
                ("invariant", _) if !tapaal::is_any_age(value) => Topic::TIME,
                ("inscription", _) if tapaal::is_interval(value) && !tapaal::is_any_age(value) => Topic::TIME,
                ("urgent", _) if value == "true" => Topic::TIME,
                ("player", _) if value != "0" => PLAYERS,
                ("distribution", _) => Topic::RATES,
                ("type" | "weight" | "inscription" | "transition", arc) if arc != "place" && arc != "transition" => {
                    continue;
                }
                _ if is_about_looks(name) || value.is_empty() => continue,
                _ => {
                    let is_quiet = self.dialect == Dialect::Tapaal || name.contains(':') || name == "label";
                    let form = if is_quiet { Form::Aside } else { Form::Attribute };
                    strangers.push(Stranger::attribute(element, (name, value), form));
                    continue;
                }
            };
            self.draft.notes.mention(topic, owner);
        }
    }

    /// For the start tag of a net's or a page's `<toolspecific>`.
    pub(super) fn omit_unread_tool_data(&mut self, data: Element<'_>) {
        match dialect::of_tool(data) {
            None => {
                let tool = quoted(data.attribute("tool").unwrap_or_default());
                self.draft.notes.push(Note::remark(TOOL_DATA.code, TOOL_DATA.message.replace("{}", &tool)));
            }
            sign => self.recognise(sign),
        }
    }

    fn omit_tool_data<'t>(&mut self, data: Element<'t>, owner: &str, strangers: &mut Vec<Stranger<'t>>) {
        let (tool, sign) = (data.attribute("tool").unwrap_or_default(), dialect::of_tool(data));
        self.recognise(sign);
        let notes = &mut self.draft.notes;
        for part in data.children() {
            let is_set = || !matches!(labels::text(part), "0" | "0.0" | "false");
            match part.name() {
                "probability" if part.text().parse() != Ok(1.0) => notes.mention(Topic::RATES, owner),
                "property" if part.attribute("key") == Some("distributionType") => notes.mention(Topic::RATES, owner),
                "trigger" | "transitionResource" | "role" | "roles" => notes.mention(RESOURCES, owner),
                "tokenCaseSensitive" if is_set() => notes.mention(CASES, owner),
                _ => {}
            }
        }
        if sign.is_none() && !matches!(tool, "PIPE" | "org.pnml.tool") {
            strangers.extend(Stranger::within(data));
            match std::iter::once(data).chain(data.descendants()).find_map(rule_named_in) {
                Some(rule) => notes.mention_with(TOOL_RULE, rule, owner),
                None => notes.mention_with(TOOL_DATA, tool, owner),
            }
        }
    }
}

/// A word in an unknown tool's data which suggests that it changes the firing rule.
fn rule_named_in(part: Element<'_>) -> Option<&'static str> {
    if matches!(labels::text(part), "0" | "false") {
        return None;
    }
    let words = part.attributes().filter(|&(name, _)| name != "tool").flat_map(|(name, value)| [name, value]);
    words.chain([part.name(), part.text()]).map(str::to_ascii_lowercase).find_map(|word| {
        ["inhibit", "reset", "capacity", "priority", "guard", "delay", "time"]
            .into_iter()
            .find(|rule| word.contains(rule))
    })
}

fn is_about_looks(attribute: &str) -> bool {
    attribute.starts_with("xml")
        || attribute.ends_with("OffsetX")
        || attribute.ends_with("OffsetY")
        || matches!(attribute, "provider" | "x" | "y" | "positionX" | "positionY")
}

/// Whether a label holds nothing but empty text and graphics.
fn is_blank(label: Element<'_>) -> bool {
    let is_empty = |part: Element<'_>| part.text().is_empty() && part.attributes().next().is_none();
    let is_plain = |part: Element<'_>| matches!(part.name(), "text" | "value") && is_empty(part);
    is_empty(label) && label.children().all(|part| part.name() == "graphics" || is_plain(part))
}
