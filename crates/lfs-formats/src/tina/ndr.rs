//! TINA's graphical format: one node or edge a line. The forms of a line differ only in the number of their fields.

use std::f64::consts::TAU;

use lfs_net::{Node, Point};

use super::scanner::{Scanner, syntax};
use crate::draft::{Draft, Entry, Link, LinkKind, Side, Symbol};
use crate::error::Span;
use crate::{Dialect, Model, ReadError, ReadOptions};

/// More than any line has.
const MAX_FIELDS: usize = 12;

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Model, ReadError> {
    let (mut scanner, mut draft, mut fields) = (Scanner::new(text), Draft::new(options), Vec::new());
    let mut edges = Vec::new();
    draft.has_priority_arcs = true;
    for line in 0usize.. {
        if line.is_multiple_of(1024) {
            options.budget.check()?;
        }
        if scanner.rest().is_empty() {
            break;
        }
        let start = scanner;
        match split_line(&mut scanner, &mut fields)? {
            ("e", _) => edges.push(start),
            (kind, span) => declaration(&mut draft, kind, &fields, span)?,
        }
    }
    // The corners of an edge depend on where its ends are.
    for (index, mut scanner) in edges.into_iter().enumerate() {
        if index.is_multiple_of(1024) {
            options.budget.check()?;
        }
        let (_, span) = split_line(&mut scanner, &mut fields)?;
        edge(&mut draft, &fields, span)?;
    }
    draft.finish(Dialect::TinaNdr)
}

/// Returns a line's first field and its span, and leaves in `fields` a scanner at each of the others.
fn split_line<'a>(scanner: &mut Scanner<'a>, fields: &mut Vec<Scanner<'a>>) -> Result<(&'a str, Span), ReadError> {
    let (start, kind) = (scanner.start(), scanner.field());
    fields.clear();
    while !scanner.at_line_end() {
        if fields.len() == MAX_FIELDS {
            return Err(scanner.expected("the end of the line"));
        }
        fields.push(*scanner);
        if scanner.rest().starts_with('{') {
            scanner.name()?;
        } else {
            scanner.field();
        }
    }
    Ok((kind, start..scanner.position()))
}

fn declaration(draft: &mut Draft<'_>, kind: &str, fields: &[Scanner<'_>], span: Span) -> Result<(), ReadError> {
    let mut declare = |side, label: Option<&Scanner<'_>>| {
        let position = Point { x: real(fields[0])?, y: real(fields[1])? };
        let label = label.copied().map(name).transpose()?.unwrap_or_default();
        let node = Node::new(&name(fields[2])?).named(&label).at(Some(position));
        draft.declare(side, node).map_err(|error| error.at(span.clone()))
    };
    match (kind, fields) {
        ("p", [_, _, _, tokens, _] | [_, _, _, tokens, _, _, _]) => {
            let place = declare(Side::Place, fields.get(5))?;
            draft.tokens.push(Entry::new(place, whole(*tokens, Scanner::number)?, span));
        }
        ("t", [_, _, _, earliest, latest, _] | [_, _, _, _, earliest, latest, _, _, _]) => {
            let transition = declare(Side::Transition, fields.get(7))?;
            if (earliest.clone().field(), latest.clone().field()) != ("0", "w") {
                // A minus sign marks an open end.
                let title = draft.symbols.text(transition).to_owned();
                draft.set_interval(transition, earliest.clone().field().trim_start_matches('-'), &title);
            }
        }
        ("h", [title, ..]) => draft.name = name(*title)?,
        ("h" | "n" | "a", _) => {}
        ("p", _) => return Err(bad_line("p X Y NAME TOKENS ANCHOR", span)),
        ("t", _) => return Err(bad_line("t X Y NAME EARLIEST LATEST ANCHOR", span)),
        _ => return Err(bad_line("p, t, e, n or h, and its fields", span)),
    }
    Ok(())
}

fn edge(draft: &mut Draft<'_>, fields: &[Scanner<'_>], span: Span) -> Result<(), ReadError> {
    let ([source, target, weight, _] | [source, _, _, target, _, _, weight, _]) = *fields else {
        return Err(bad_line("e SOURCE TARGET WEIGHT ANCHOR", span));
    };
    let ends = [name(source)?, name(target)?];
    let (source, target) = (draft.symbols.intern(&ends[0]), draft.symbols.intern(&ends[1]));
    let (kind, weight) = whole(weight, |field| Ok((field.special_kind()?, field.number()?)))?;
    let mut bends = Vec::new();
    if let [_, out_angle, out_radius, _, in_angle, in_radius, _, _] = *fields {
        bends.extend(handle(draft, source, real(out_angle)?, real(out_radius)?));
        bends.extend(handle(draft, target, real(in_angle)?, real(in_radius)?));
        bends.dedup();
    }
    draft.link(ends.map(Into::into), Link::new(kind.unwrap_or(LinkKind::Flow), weight, span), bends)
}

/// A curve has a handle at each end, given in turns against the clock and as a distance from that node.
fn handle(draft: &Draft<'_>, node: Symbol, turns: f64, radius: f64) -> Option<Point> {
    let (centre, (sin, cos)) = (draft.position(node)?, (turns * TAU).sin_cos());
    let round = |coordinate: f64| (coordinate * 100.0).round() / 100.0;
    Some(Point { x: round(centre.x + radius * cos), y: round(centre.y - radius * sin) })
}

/// Reads a field, all of which must be used up.
fn whole<'a, T>(
    mut field: Scanner<'a>,
    read: impl FnOnce(&mut Scanner<'a>) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let value = read(&mut field)?;
    if field.start() == field.position() && !field.rest().is_empty() {
        return Err(field.expected("a blank"));
    }
    Ok(value)
}

fn name(mut field: Scanner<'_>) -> Result<String, ReadError> {
    Ok(if field.rest().starts_with('{') { field.name()?.into_owned() } else { field.field().to_owned() })
}

fn real(field: Scanner<'_>) -> Result<f64, ReadError> {
    field.clone().field().parse().map_err(|_| field.expected("a coordinate").with_hint("write it like 120.5"))
}

fn bad_line(form: &str, span: Span) -> ReadError {
    syntax(&format!("this line does not have the form {form}"), span)
}
