//! Vectors as we write them: `t1=2,t4=1`.

use std::collections::BTreeMap;

use lfs_net::TransitionId;

use super::directory::Kind;
use super::entries::{Context, Entries, Word, missing_number};
use super::list::stray_digits;
use super::number::{Number, is_numeric};
use super::rows::is_line_end;
use super::scanner::{Scanner, is_gap};
use crate::ReadError;

pub(super) fn read<N: Number>(context: Context, lines: &[&str]) -> Result<Vec<N>, ReadError> {
    let source = context.source;
    if !N::HAS_FRACTIONS && are_invariants(context, lines) {
        let message = format!("these are {} T-invariants, one a line: X may be one of them, or their sum", lines.len());
        return Err(ReadError::new("several-vectors", message)
            .with_hint("keep the line that you mean, or write the sum on one line")
            .at(source.span_of(lines[1])));
    }
    let text = &source.text()[source.span_of(lines[0]).start..source.span_of(lines[lines.len() - 1]).end];
    let mut entries = Entries::new(context);
    each_pair(context, text, |name, value| entries.set(name, value).map(drop))?;
    Ok(entries.finish())
}

fn each_pair<'a>(
    Context { source, directory, .. }: Context<'a>,
    text: &'a str,
    mut visit: impl FnMut(&Word, Option<&Word>) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut scanner = Scanner::new(source, text, directory);
    while scanner.skip_gap().is_some() {
        let name = scanner.word(|c| matches!(c, '=' | ',' | ';') || is_line_end(c))?;
        if name.raw.is_empty() {
            return Err(scanner.unexpected(&format!("the name of a {}", directory.kind.noun())));
        }
        scanner.skip_blanks();
        if !scanner.eat('=') {
            return Err(if is_numeric(name.raw) { stray_digits(source, &name) } else { missing_number(source, &name) });
        }
        scanner.skip_blanks();
        let value = scanner.word(is_gap)?;
        visit(&name, Some(&value).filter(|value| !value.raw.is_empty()))?;
    }
    Ok(())
}

/// Whether there are several lines, and the firings of each lead back to the start, as `invariants` lists them. One
/// vector may well be written on several lines, but hardly so.
fn are_invariants(context: Context, lines: &[&str]) -> bool {
    let directory = context.directory;
    let mut moves_tokens = false;
    let is_invariant = |line: &&str| {
        let mut changes = BTreeMap::new();
        let read = each_pair(context, line, |name, value| {
            let transition = TransitionId::new(name.node(context.source, directory)?);
            let count = i128::from(value.map_or(Ok(0), |value| value.number(context.source))?);
            for (place, change) in directory.net.effect(transition).filter(|_| count > 0) {
                let sum: &mut i128 = changes.entry(place).or_default();
                *sum = sum.wrapping_add(change.wrapping_mul(count));
            }
            Ok(())
        });
        moves_tokens |= !changes.is_empty();
        read.is_ok() && !line.ends_with(',') && !line.ends_with("=0") && changes.values().all(|&change| change == 0)
    };
    directory.kind == Kind::Transition && lines.len() > 1 && lines.iter().all(is_invariant) && moves_tokens
}
