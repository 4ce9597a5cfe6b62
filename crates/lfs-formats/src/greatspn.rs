//! GreatSPN's projects (`.PNPRO`). Each `<gspn>` page is a net, whose nodes are known by their names.

mod definitions;
mod delays;

use lfs_net::{Node, Point};

use crate::choice::{self, Heading};
use crate::draft::{Draft, Entry, Link, LinkKind, Side};
use crate::error::quoted;
use crate::notes::Topic;
use crate::ranks::{Rank, Ranks};
use crate::value::Value;
use crate::xml::{Element, Tree};
use crate::{Dialect, Model, ReadError, ReadOptions};
use definitions::Definitions;

/// Pages whose net the editor puts together from other pages, and does not save.
const COMPOSED: [&str; 4] = ["algebra", "algebra2", "multinet", "unfolding"];

/// The editor measures in the radius of a place.
const UNIT: f64 = 20.0;

/// Reads a document whose root is `<project>`.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Model, ReadError> {
    let (tree, mut draft) = (Tree::parse(text, &options.budget)?, Draft::new(options));
    let page = chosen_page(tree.root(), &mut draft)?;
    page.attribute("name").unwrap_or_default().clone_into(&mut draft.name);
    let parts = |list| page.children_named(list).flat_map(Element::children);
    parts("nodes").try_for_each(refuse_other_tokens)?;
    let definitions = Definitions::new(tree.root(), page, options)?;
    let mut reader = Reader { draft, definitions, ranks: Ranks::default() };
    for part in parts("nodes").chain(parts("edges")) {
        options.budget.check()?;
        match part.name() {
            "place" => reader.place(part)?,
            "transition" => reader.transition(part)?,
            "arc" => reader.arc(part)?,
            "constant" | "template" | "color-class" | "color-var" | "text-box" => {}
            name => return Err(part.error("unsupported-node", format!("a net of GreatSPN has no <{name}>"))),
        }
    }
    let Reader { mut draft, mut definitions, ranks } = reader;
    definitions.tell(&mut draft.notes);
    ranks.judge(&mut draft.notes);
    let transitions: Vec<_> = parts("nodes").filter(|node| node.name() == "transition").collect();
    delays::read(&transitions, &mut definitions, &mut draft);
    draft.finish(Dialect::GreatSpnProject)
}

fn chosen_page<'t>(project: Element<'t>, draft: &mut Draft<'_>) -> Result<Element<'t>, ReadError> {
    let composed = project.children().filter(|page| COMPOSED.contains(&page.name()));
    let pages: Vec<_> = project.children_named("gspn").chain(composed).collect();
    let heading = |page: &Element<'_>| Heading { id: None, name: page.attribute("name").map(str::to_owned) };
    let page = match (&draft.options.net, pages.as_slice()) {
        (_, []) => return Err(project.error("no-net", "this <project> holds no net of GreatSPN")),
        (Some(choice), _) => pages[choice::find(&pages.iter().map(heading).collect::<Vec<_>>(), choice)?],
        (None, &[only]) => only,
        (None, &[first, ..]) => {
            draft.notes.push(choice::first_of(pages.len()));
            first
        }
    };
    if page.name() != "gspn" {
        let error = page.error("unsupported-composition", "this net is put together from others, and is not saved");
        return Err(error.with_hint("let GreatSPN make an editable net of it, or export it as PNML"));
    }
    Ok(page)
}

fn refuse_other_tokens(node: Element<'_>) -> Result<(), ReadError> {
    let title = || format!("{} {}", node.name(), quoted(node.attribute("name").unwrap_or_default()));
    if node.name() == "place" && node.attribute("domain").is_some_and(|domain| !domain.trim().is_empty()) {
        let message = format!("{} has colours, and a coloured net is not read from a GreatSPN project", title());
        let hint = "export the net from GreatSPN as PNML, which is read and unfolded";
        return Err(node.error("unsupported-colours", message).with_hint(hint));
    }
    if matches!(node.attribute("type"), Some("CONTINUOUS" | "CONT")) {
        let error =
            node.error("unsupported-node", format!("{} is continuous, and only whole tokens are read", title()));
        return Err(error.with_hint("draw the net with discrete places and transitions"));
    }
    Ok(())
}

struct Reader<'t> {
    draft: Draft<'t>,
    definitions: Definitions<'t>,
    ranks: Ranks,
}

impl Reader<'_> {
    fn place(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        let node = Node::new(element.required("name")?).at(point(element, 1.0, 1.0));
        let place = self.draft.declare(Side::Place, node).map_err(|error| error.at(element.attribute_span("name")))?;
        if let Some(marking) = Value::of_attribute(element, "marking").filter(|marking| !marking.text.is_empty()) {
            self.draft.tokens.push(Entry::new(place, self.definitions.count(&marking, "marking")?, marking.span));
        }
        Ok(())
    }

    fn transition(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        let (name, kind) = (element.required("name")?, element.attribute("type"));
        let half_width = if kind == Some("IMM") { 0.15 } else { 0.45 };
        let node = Node::new(name).at(point(element, half_width, 1.0));
        self.draft.declare(Side::Transition, node).map_err(|error| error.at(element.attribute_span("name")))?;
        let rank = match (kind, Value::of_attribute(element, "priority")) {
            (Some("IMM"), None) => Rank::Immediate(Some(1)),
            (Some("IMM"), Some(priority)) => {
                Rank::Immediate(self.definitions.count(&priority, "priority").ok().and_then(|it| it.try_into().ok()))
            }
            _ => Rank::Timed,
        };
        if rank == Rank::Immediate(None) {
            self.draft.notes.mention(Topic::PRIORITIES, name);
        }
        self.ranks.add(rank, name);
        if kind == Some("GEN") {
            self.draft.notes.mention(Topic::TIME, name);
        } else if element.attribute("weight").is_some_and(|text| text.trim().parse() != Ok(1.0)) {
            self.draft.notes.mention(Topic::RATES, name);
        }
        if element.attribute("guard").is_some_and(|guard| !matches!(guard.trim(), "" | "True")) {
            self.draft.notes.mention(Topic::GUARDS, name);
        }
        Ok(())
    }

    /// An arc runs from its tail to its head. Files before version 120 have other names for its attributes.
    fn arc(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        let either = |new, old| Value::of_attribute(element, new).or_else(|| Value::of_attribute(element, old));
        let (kind, from) = match either("kind", "type") {
            None | Some(Value { text: "INPUT_OR_OUTPUT", .. }) => (LinkKind::Flow, None),
            Some(Value { text: "INPUT", .. }) => (LinkKind::Flow, Some(Side::Place)),
            Some(Value { text: "OUTPUT", .. }) => (LinkKind::Flow, Some(Side::Transition)),
            Some(Value { text: "INHIBITOR", .. }) => (LinkKind::Inhibitor, Some(Side::Place)),
            Some(Value { text, span }) => {
                let error = ReadError::new("unsupported-arc", format!("the arc kind {} is unknown", quoted(text)));
                return Err(error.at(span).with_hint("the known kinds are INPUT, OUTPUT and INHIBITOR"));
            }
        };
        let weight = either("mult", "multiplicity").map_or(Ok(1), |value| self.definitions.count(&value, "weight"))?;
        let ends = [element.required("tail")?, element.required("head")?];
        let bends = element.children_named("point").filter_map(|corner| point(corner, 0.0, 0.0)).collect();
        self.draft.link(ends.map(Into::into), Link { from, ..Link::new(kind, weight, element.span()) }, bends)
    }
}

/// The point that lies so far right of and below an element's own. A node is saved by its upper left corner.
fn point(element: Element<'_>, right: f64, down: f64) -> Option<Point> {
    let coordinate = |name, shift: f64| {
        let units: f64 = element.attribute(name)?.trim().parse().ok()?;
        Some(((units + shift) * UNIT).round())
    };
    Some(Point { x: coordinate("x", right)?, y: coordinate("y", down)? })
}
