//! What no known editor puts on a node or an arc. It is left out with a warning, unless it may be a marking, a weight
//! or a kind of arc: the net would then be another, so the file is refused.

use crate::ReadError;
use crate::error::quoted;
use crate::notes::{Notes, Topic};
use crate::value::Value;
use crate::xml::Element;

const UNKNOWN_LABEL: Topic = Topic::warning("unknown-label", "the label {} is unknown, and was left out");
const UNKNOWN_ATTRIBUTE: Topic = Topic::warning("unknown-attribute", "the attribute {} is unknown, and was left out");
const TOKENS_READ: Topic = Topic::remark("spelling", "{} was read as the marking");
const WEIGHT_READ: Topic = Topic::remark("spelling", "{} was read as the weight");

/// Parts of names that tell of something other than the tokens at the start or on an arc.
const OTHER_MATTERS: [&str; 33] = [
    "anchor", "angle", "bound", "capacit", "colo", "cost", "delay", "duration", "final", "font", "graphic", "height",
    "index", "layer", "limit", "line", "max", "offset", "order", "point", "port", "position", "price", "prob",
    "radius", "rate", "scale", "size", "stroke", "style", "time", "version", "width",
];

/// An unknown label or attribute, or a part of an unknown tool's data.
pub(crate) struct Stranger<'t> {
    pub(crate) name: &'t str,
    pub(crate) value: Value<'t>,
    pub(crate) form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Label,
    Attribute,
    /// Free text or a further attribute, which is not worth a note.
    Aside,
    /// Something within an unknown label or a tool's own data. A number there counts only under a telling name.
    Part,
}

/// What a node or an arc has left open.
#[derive(Clone, Copy)]
pub(crate) struct Open {
    /// The number that it has not given, if any.
    pub(crate) amount: Option<Amount>,
    /// Whether it is an arc that seems to be an ordinary one.
    pub(crate) kind: bool,
}

impl Open {
    pub(crate) const NOTHING: Self = Self { amount: None, kind: false };
}

#[derive(Clone, Copy)]
pub(crate) enum Amount {
    Marking,
    Weight,
}

/// By [`Amount`], what the file has shown so far.
#[derive(Default)]
pub(crate) struct Doubts {
    is_spelled_as_known: [bool; 2],
    /// The first number under a name that tells nothing.
    first: [Option<ReadError>; 2],
}

impl Doubts {
    /// What is open of `amount`, for a node or an arc that has given it or not.
    #[inline]
    pub(crate) fn unless_given(&mut self, amount: Amount, is_given: bool) -> Option<Amount> {
        self.is_spelled_as_known[amount as usize] |= is_given;
        (!is_given).then_some(amount)
    }

    /// Judges the strangers of one node or arc, and returns the one that plainly is its open amount.
    pub(crate) fn weigh<'t>(
        &mut self,
        strangers: Vec<Stranger<'t>>,
        open: Open,
        owner: &str,
        notes: &mut Notes,
    ) -> Result<Option<Value<'t>>, ReadError> {
        let mut found = None;
        for stranger in strangers {
            let name = folded(stranger.name);
            if open.kind && suggests_kind(&name, &stranger) {
                return Err(stranger.refusal(owner, "the arc's kind", r#"<type value="inhibitor"/>"#));
            }
            match open.amount.map(|amount| (amount, amount.likelihood(&name, &stranger))) {
                Some((amount, Likelihood::Plain)) if found.is_none() => {
                    notes.mention_with(amount.topic(), stranger.name, owner);
                    found = Some(stranger.value);
                    continue;
                }
                Some((amount, Likelihood::Plain | Likelihood::Likely)) => return Err(amount.refusal(&stranger, owner)),
                Some((amount, Likelihood::Possible)) => {
                    self.first[amount as usize].get_or_insert_with(|| amount.refusal(&stranger, owner));
                }
                Some((_, Likelihood::Unlikely)) | None => {}
            }
            match stranger.form {
                Form::Label => notes.mention_with(UNKNOWN_LABEL, stranger.name, owner),
                Form::Attribute => notes.mention_with(UNKNOWN_ATTRIBUTE, stranger.name, owner),
                Form::Aside | Form::Part => {}
            }
        }
        Ok(found)
    }

    /// An editor has one spelling for an amount. If the file shows no known one, any number may be it.
    pub(crate) fn settle(self) -> Result<(), ReadError> {
        let mut open = self.first.into_iter().zip(self.is_spelled_as_known).filter(|&(_, is_known)| !is_known);
        open.find_map(|(doubt, _)| doubt).map_or(Ok(()), Err)
    }
}

/// How likely a stranger is to be an amount.
enum Likelihood {
    Plain,
    Likely,
    Possible,
    Unlikely,
}

impl Amount {
    fn likelihood(self, name: &str, stranger: &Stranger<'_>) -> Likelihood {
        let (plain, telling, default): (&[&str], &[&str], f64) = match self {
            Self::Marking => (
                &["initialmarking", "initialtokens", "marking", "tokens"],
                &["init", "marked", "marking", "token"],
                0.0,
            ),
            Self::Weight => {
                (&["inscription", "multiplicity", "weight"], &["cardinal", "inscri", "mult", "token", "weight"], 1.0)
            }
        };
        let text = stranger.value.text;
        let (number, is_own) = (text.parse::<f64>().ok(), stranger.form != Form::Part);
        let is_bare = matches!(name, "" | "amount" | "count" | "m" | "m0" | "text" | "value" | "w");
        let is_telling = telling.iter().any(|part| name.contains(part));
        match number {
            Some(_) if is_own && plain.contains(&name) => Likelihood::Plain,
            _ if number == Some(default) || text == "false" || is_other_matter(name) => Likelihood::Unlikely,
            Some(_) if is_telling || is_own && is_bare => Likelihood::Likely,
            Some(number) if is_own && number.fract() == 0.0 && number > 0.0 => Likelihood::Possible,
            // A flag, an expression, or an element for each token.
            None if is_telling && (is_own || text == "true") => Likelihood::Likely,
            _ => Likelihood::Unlikely,
        }
    }

    fn topic(self) -> Topic {
        match self {
            Self::Marking => TOKENS_READ,
            Self::Weight => WEIGHT_READ,
        }
    }

    fn refusal(self, stranger: &Stranger<'_>, owner: &str) -> ReadError {
        match self {
            Self::Marking => {
                stranger.refusal(owner, "the place's marking", "<initialMarking><text>2</text></initialMarking>")
            }
            Self::Weight => stranger.refusal(owner, "the arc's weight", "<inscription><text>2</text></inscription>"),
        }
    }
}

impl<'t> Stranger<'t> {
    pub(crate) fn label(label: Element<'t>, form: Form) -> Self {
        Self { name: label.name(), value: Value::of_label(label), form }
    }

    pub(crate) fn attribute(element: Element<'t>, (name, text): (&'t str, &'t str), form: Form) -> Self {
        Self { name, value: Value { text: text.trim(), span: element.attribute_span(name) }, form }
    }

    /// Each attribute and each element at any depth within a label. A `<property key="k">` goes by its key.
    pub(crate) fn within(label: Element<'t>) -> impl Iterator<Item = Self> {
        let parts = label.descendants().map(|part| Self {
            name: part.attribute("key").or(part.attribute("name")).unwrap_or(part.name()),
            ..Self::label(part, Form::Part)
        });
        let attributes = std::iter::once(label).chain(label.descendants()).flat_map(|part| {
            let own = part.attributes().filter(|(name, _)| !matches!(*name, "tool" | "key" | "name" | "id"));
            own.map(move |attribute| Self::attribute(part, attribute, Form::Part))
        });
        parts.chain(attributes)
    }

    /// The text that stands in a node or an arc outside any label, if there is some.
    #[inline]
    pub(crate) fn loose_text(element: Element<'t>) -> Option<Self> {
        (!element.text().is_empty()).then(|| Self { name: "", value: Value::of_text(element), form: Form::Aside })
    }

    fn refusal(&self, owner: &str, meaning: &str, spelling: &str) -> ReadError {
        let subject = if self.name.is_empty() { self.value.text } else { self.name };
        let message =
            format!("{} at {} is unknown: it may be {meaning}, or mean nothing", quoted(subject), quoted(owner));
        let hint = format!("if it is that, write it as in {spelling}; if not, remove it");
        ReadError::new("ambiguous-label", message).at(self.value.span.clone()).with_hint(hint)
    }
}

fn is_other_matter(name: &str) -> bool {
    matches!(name, "x" | "y" | "z") || name.ends_with("id") || OTHER_MATTERS.iter().any(|part| name.contains(part))
}

/// Whether a stranger's name or text is the word for a special arc.
fn suggests_kind(name: &str, stranger: &Stranger<'_>) -> bool {
    let text = folded(stranger.value.text);
    let is_caption = matches!(name, "label" | "comment") || name.contains("style");
    is_kind(name) && !matches!(text.as_str(), "false" | "0" | "no") || !is_caption && is_kind(&text)
}

fn is_kind(word: &str) -> bool {
    let word = word.trim_start_matches("is").trim_end_matches("arc");
    word.contains("inhibit")
        || word.starts_with("bidirect")
        || matches!(word, "reset" | "read" | "readonly" | "test" | "both" | "double" | "flush" | "clear" | "transfer")
}

/// Whether a label says something just by being there, as `<inhibitor/>` and `<token/>` do.
pub(super) fn is_flag(label: &str) -> bool {
    let name = folded(label);
    is_kind(&name) || matches!(name.as_str(), "token" | "marked" | "initial")
}

/// A word in lower case, without its prefix and without what parts its pieces.
fn folded(word: &str) -> String {
    let local = word.rsplit(':').next().unwrap_or(word);
    local.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Refuses an unknown child of a net that may be a part of it, or its marking.
pub(crate) fn refuse_hidden_parts(object: Element<'_>) -> Result<(), ReadError> {
    let is_filled = object.children().next().is_some() || !object.text().is_empty();
    match folded(object.name()).as_str() {
        _ if has_ends(object) => Err(misplaced(object, "unsupported-arc", "be an arc")),
        "place" | "transition" => Err(misplaced(object, "ambiguous-label", "be a node")),
        "instance" => Err(misplaced(object, "ambiguous-label", "be a copy of a module")),
        "marking" | "markings" | "initialmarking" | "initialmarkings" | "tokens" if is_filled => {
            Err(misplaced(object, "ambiguous-label", "be the marking"))
        }
        _ => refuse_hidden_nodes(object),
    }
}

/// Refuses an unknown element that has nodes or arcs within it.
pub(super) fn refuse_hidden_nodes(element: Element<'_>) -> Result<(), ReadError> {
    let is_node = |part: Element<'_>| matches!(part.name(), "place" | "transition") && part.attribute("id").is_some();
    if element.descendants().any(|part| is_node(part) || has_ends(part)) {
        return Err(misplaced(element, "ambiguous-label", "hold a part of the net"));
    }
    Ok(())
}

fn has_ends(element: Element<'_>) -> bool {
    let has = |name| element.attribute(name).is_some();
    has("source") && has("target") || has("from") && has("to")
}

pub(super) fn misplaced(element: Element<'_>, code: &'static str, meaning: &str) -> ReadError {
    let error = element.error(code, format!("<{}> is unknown here: it may {meaning}, or mean nothing", element.name()));
    error.with_hint("if it belongs to the net, export that as standard PNML; if not, remove it")
}
