//! The files of CPN Tools and CPN IDE.

mod arcs;
mod diagram;
mod hierarchy;
mod names;
mod places;
mod spot;
mod transitions;
mod unfolding;

use foldhash::HashMap;
use lfs_net::{Node, Point};
use lfs_unfold::{ColourSet, ColouredArc, ColouredNet, SetId, Site, Term};

use super::ml::{Code, Expression, Scope};
use super::point;
use crate::error::quoted;
use crate::notes::{Notes, Topic};
use crate::xml::Element;
use crate::{Dialect, Model, Note, ReadError, ReadOptions};
use hierarchy::Hierarchy;
use names::Names;
use spot::Spot;

const LOST_TIMES: Topic = Topic::remark(
    "unknown-times",
    "times that are random, depend on the run or are not the delay of an output count as 0 in a schedule",
);
const EMPTY_LIST: Topic = Topic::warning(
    "empty-list",
    "on a place of lists, `empty` by itself was read as CPN Tools types it: as the token [], and not as no token",
);

/// Reads a CPN Tools file, whose `root` is `<workspaceElements>`.
pub(crate) fn read_cpn(root: Element<'_>, options: &ReadOptions) -> Result<Model, ReadError> {
    let cpnet = root.child("cpnet").ok_or_else(|| root.error("no-net", "the file holds no <cpnet>"))?;
    let hierarchy = Hierarchy::new(cpnet, options)?;
    let mut net = ColouredNet::new(hierarchy.instances.first().map_or("", |top| hierarchy.pages[top.page].name));
    let scope = Scope::new(cpnet, &mut net);
    let members = hierarchy.merge_places(cpnet)?;
    let (names, mut notes) = (Names::new(&hierarchy, &members), Notes::default());
    let (spots, delayed) = (HashMap::default(), HashMap::default());
    let mut reader = Reader { net, spots, delayed, scope, names, notes: &mut notes, options };
    cpnet.children_named("globbox").try_for_each(|block| reader.declare(block))?;
    let places = reader.add_places(&members)?;
    reader.add_transitions(&hierarchy, &places)?;
    let (unfolding, one_marking_only) = reader.unfold()?;
    let diagram = diagram::of(&hierarchy, &members, &reader.names, &unfolding);
    let mut net = unfolding.net;
    net.set_diagram(diagram);
    Ok(Model { net, dialect: Dialect::CpnTools, notes: notes.finish(), counts: None, one_marking_only })
}

struct Reader<'r, 't> {
    net: ColouredNet,
    spots: HashMap<Site, Spot>,
    /// The name of each output arc's transition.
    delayed: HashMap<ColouredArc, String>,
    scope: Scope<'t>,
    names: Names,
    notes: &'r mut Notes,
    options: &'r ReadOptions,
}

impl<'t> Reader<'_, 't> {
    /// Recurses once for each level of blocks, which the XML parser limits.
    fn declare(&mut self, block: Element<'t>) -> Result<(), ReadError> {
        for declaration in block.children() {
            self.options.budget.check()?;
            match declaration.name() {
                "block" => self.declare(declaration)?,
                "color" => self.scope.declare_set(declaration, &mut self.net),
                "var" => self.scope.declare_variables(declaration, &mut self.net),
                "globref" => self.scope.declare_reference(declaration, &mut self.net),
                "ml" => self.scope.declare(&declaration.into(), &mut self.net),
                "use" => {
                    let file = quoted(declaration.child("ml").map_or("", Element::text).trim_matches('"'));
                    let message = format!("the file {file} was not read, and may declare names anew");
                    self.notes.push(Note::warning("used-file", message));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn node(&self, element: Element<'t>, instance: usize) -> Result<Node, ReadError> {
        let node = Node::new(element.required("id")?).named(&self.names.of(element, instance));
        Ok(node.on_page(u32::try_from(instance).unwrap_or(u32::MAX)).at(position(element)))
    }

    /// The term of an inscription of `node`, with a note if a time was left out of it.
    fn keep(&mut self, expression: Expression, node: &Node) -> Term {
        if expression.is_stamped {
            self.notes.mention(Topic::TIME, node.label());
            self.notes.mention(LOST_TIMES, node.label());
        }
        expression.term
    }

    /// The same for all that `code` puts on a place of this set, or takes from it.
    fn tokens(&mut self, expression: Expression, code: &Code<'t>, set: SetId, node: &Node) -> Term {
        // Multisets are lists in CPN ML, and the editor first tries an inscription as a single token.
        if matches!(self.net.set(set), ColourSet::List(..))
            && code.squeezed() == "empty"
            && self.scope.is_built_in("empty")
        {
            self.notes.mention(EMPTY_LIST, node.label());
            return Term::List(Vec::new());
        }
        self.keep(expression, node)
    }
}

/// The code in one of an element's labels, unless there is nothing but blanks and comments.
fn inscription<'t>(element: Element<'t>, name: &str) -> Option<Code<'t>> {
    element.descend(&[name, "text"]).map(Code::from).filter(|code| !code.squeezed().is_empty())
}

/// What is written in a place or a transition.
fn caption(node: Element<'_>) -> &str {
    node.child("text").map_or("", Element::text)
}

fn position(element: Element<'_>) -> Option<Point> {
    // The editor's y axis points up.
    point(element.child("posattr")?, "x", "y").map(|Point { x, y }| Point { x, y: 0.0 - y })
}
