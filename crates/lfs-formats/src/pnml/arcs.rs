//! Arcs: their ends, kinds, weights and corners.

use std::mem::take;

use compact_str::format_compact;
use lfs_net::Point;

use super::doubts::{Amount, Open, Stranger};
use super::{Reader, kinds, labels, tapaal};
use crate::draft::{Class, Link, LinkKind, Side};
use crate::value::Value;
use crate::xml::Element;
use crate::{Dialect, ReadError};

impl Reader<'_> {
    pub(super) fn arc(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        let (source, target) = (element.required("source")?, element.required("target")?);
        let id = element.attribute("id").unwrap_or(source);
        self.recognise(element.child("arcpath").map(|_| Dialect::Pipe));
        let kind = kinds::of_arc(element, self.dialect)?;
        let kind = self.weights(element, kind, id)?;
        let link = Link::new(kind, 0, element.span());
        let from = |side| Link { from: Some(side), ..link };
        // TAPAAL's engines have an element for each direction.
        match element.name() {
            "arc" => self.add_links([source, target], link, element)?,
            "outputArc" => self.add_links([source, target], from(Side::Transition), element)?,
            "transportArc" => {
                let through = element.required("transition")?;
                self.add_links([source, through], from(Side::Place), element)?;
                self.add_links([through, target], from(Side::Transition), element)?;
            }
            _ => self.add_links([source, target], from(Side::Place), element)?,
        }
        self.amounts.clear();
        Ok(())
    }

    /// Adds one link for each token class.
    fn add_links(&mut self, ends: [&str; 2], link: Link, element: Element<'_>) -> Result<(), ReadError> {
        let mut bends = bends(element);
        let qualified =
            |id: &str| if self.prefix.is_empty() { id.into() } else { format_compact!("{}{id}", self.prefix) };
        for &(class, weight) in &self.amounts {
            self.draft.link(ends.map(qualified), Link { class, weight, ..link }, take(&mut bends))?;
        }
        Ok(())
    }

    /// Leaves in `self.amounts` the weight for each token class that the arc concerns, and returns the arc's kind as
    /// its editor means it with those weights.
    fn weights(&mut self, element: Element<'_>, kind: LinkKind, id: &str) -> Result<LinkKind, ReadError> {
        let weight = self.weight(element, kind, id)?;
        if let Some(value) = &weight {
            self.read_amounts(value, "weight", id)?;
        }
        if self.dialect == Dialect::Pipe {
            return Ok(self.pipe_weights(kind, weight.map(|value| value.text), id));
        }
        if self.amounts.is_empty() && weight.is_none_or(|value| value.text.is_empty()) {
            self.amounts.push((Class::FIRST, 1));
        }
        if kind == LinkKind::Inhibitor {
            self.prom_inhibitor(element, id);
        }
        Ok(kind)
    }

    /// The arc's weight, wherever it stands. Renew may have several labels, of which the others are read here.
    fn weight<'t>(&mut self, element: Element<'t>, kind: LinkKind, id: &str) -> Result<Option<Value<'t>>, ReadError> {
        let mut strangers = Vec::from_iter(Stranger::loose_text(element));
        self.omit_attributes(element, id, &mut strangers);
        let inscription = Value::of_attribute(element, "inscription").filter(|value| !tapaal::is_interval(value.text));
        let mut weight = Value::of_attribute(element, "weight").or(inscription);
        for label in element.children() {
            match label.name() {
                // Sputnik has a bare <value>.
                "inscription" | "weight" | "multiplicity" | "value" => {
                    let value = Value::of_numeric_label(label)?;
                    match weight.replace(value.clone()) {
                        Some(earlier) if self.dialect == Dialect::Renew => self.read_amounts(&earlier, "weight", id)?,
                        Some(earlier) if value.text.is_empty() => weight = Some(earlier),
                        Some(earlier) if !earlier.text.is_empty() && earlier.text != value.text => {
                            return Err(labels::repeated(label, "weight"));
                        }
                        _ => {}
                    }
                }
                _ if kinds::is_label(label) => {}
                _ => self.omit_label(label, id, &mut strangers)?,
            }
        }
        let amount = self.doubts.unless_given(Amount::Weight, weight.as_ref().is_some_and(|it| !it.text.is_empty()));
        Ok(self.weigh(strangers, Open { amount, kind: kind == LinkKind::Flow }, id)?.or(weight))
    }
}

/// The standard lists an arc's corners. PIPE's and TAPAAL's paths have its two ends as well.
pub(crate) fn bends(arc: Element<'_>) -> Vec<Point> {
    let point = |corner| labels::point(corner, "x", "y").or_else(|| labels::point(corner, "xCoord", "yCoord"));
    match arc.children_named("arcpath").count() {
        0 => arc
            .child("graphics")
            .map_or_else(Vec::new, |graphics| graphics.children_named("position").filter_map(point).collect()),
        length => arc.children_named("arcpath").take(length - 1).skip(1).filter_map(point).collect(),
    }
}
