//! Coloured nets: two readers that fill a [`ColouredNet`], which `lfs-unfold` turns into a place/transition net.

mod cpn;
mod fault;
mod ml;
mod symmetric;

use foldhash::HashMap;
use lfs_net::Point;
use lfs_unfold::{Cause, ColouredNet, Operator, Pattern, Site, Term, UnfoldError, Unfolding};

use crate::error::{Span, quoted};
use crate::notes::Notes;
use crate::xml::Element;
use crate::{Note, ReadError, ReadOptions};
pub(crate) use cpn::read_cpn;
use fault::Fault;
pub(crate) use symmetric::read_symmetric;

const RAISE_THE_LIMIT: &str = "raise the limit with --max-unfolding, or make the colour sets smaller";
const MAKE_IT_FINITE: &str = "only finite colour sets unfold: give bounds, as in `int with 0..9` or `list S with 0..3`";

/// A symmetric net, and where its parts stand in the file.
struct Draft<'t> {
    net: ColouredNet,
    labels: HashMap<Site, Label<'t>>,
}

/// Something that the user wrote, as a message refers to it.
#[derive(Clone)]
struct Label<'t> {
    /// Such as "guard" or "place".
    role: &'static str,
    text: &'t str,
    span: Span,
}

impl Draft<'_> {
    fn new(name: &str) -> Self {
        Self { net: ColouredNet::new(name), labels: HashMap::default() }
    }

    fn unfold(self, options: &ReadOptions, notes: &mut Notes) -> Result<Unfolding, ReadError> {
        let limit = options.limits.unfolding.min(options.limits.nodes);
        let unfolding = self.net.unfold(limit, &options.budget).map_err(|error| self.explain(&error))?;
        for (site, example) in &unfolding.out_of_range {
            let arc = self.labels.get(site).map(Label::mention).unwrap_or_default();
            let message = format!("bindings for which {arc} leaves its place's colour set were left out: {example}");
            notes.push(Note::warning("out-of-range", message));
        }
        Ok(unfolding)
    }

    fn explain(&self, error: &UnfoldError) -> ReadError {
        let label = error.site.and_then(|site| self.labels.get(&site));
        let fault = match error.cause {
            Cause::Stopped(stop) => return stop.into(),
            Cause::Infinite => Fault::infinite(&error.message, MAKE_IT_FINITE),
            Cause::TooLarge => Fault::new(&error.message).with_code("unfolding-too-large").with_hint(RAISE_THE_LIMIT),
            _ => Fault::new(&error.message),
        };
        match label {
            Some(label) => label.refuse(fault),
            None => fault.into_error(""),
        }
    }
}

impl Label<'_> {
    fn mention(&self) -> String {
        let words: Vec<_> = self.text.split_whitespace().take(80).collect();
        if words.is_empty() {
            format!("this {}", self.role)
        } else {
            format!("the {} {}", self.role, quoted(&words.join(" ")))
        }
    }

    /// Says that `reason` keeps the label from being unfolded. It keeps its spot, if it has one.
    fn refuse(&self, reason: Fault) -> ReadError {
        reason.at(self.span.clone()).into_error(&format!("cannot unfold {}: ", self.mention()))
    }
}

fn operation<const N: usize>(operator: Operator, operands: [Term; N]) -> Term {
    Term::Operation(operator, operands.into())
}

fn not(term: Term) -> Term {
    operation(Operator::Not, [term])
}

fn unit() -> Term {
    Term::Tuple(Vec::new())
}

fn bind() -> Pattern {
    Pattern::Bind(Box::new(Pattern::Any))
}

/// The point in two attributes, if both are numbers.
fn point(element: Element<'_>, x: &str, y: &str) -> Option<Point> {
    let number = |name| element.attribute(name)?.trim().replace(',', ".").parse().ok();
    Some(Point { x: number(x)?, y: number(y)? })
}

fn duplicate(element: Element<'_>, id: &str) -> ReadError {
    ReadError::new("duplicate-id", format!("the id {} is used twice", quoted(id))).at(element.attribute_span("id"))
}
