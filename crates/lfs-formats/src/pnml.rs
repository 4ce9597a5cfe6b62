//! PNML and its dialects, read as a stream: one place, transition or arc is in memory at a time.
//!
//! [`nodes`] and [`arcs`] accept every spelling that cannot be misunderstood. What only one editor means is in the
//! module named after it.

pub(crate) mod arcs;
mod contents;
mod dialect;
pub(crate) mod doubts;
pub(crate) mod kinds;
mod labels;
mod nodes;
mod omissions;
pub(crate) mod pipe;
pub(crate) mod prom;
mod renew;
pub(crate) mod saved;
mod tapaal;
mod times;

use crate::draft::{Class, Draft, Side, Symbol};
use crate::notes::Notes;
use crate::ranks::Ranks;
use crate::xml::{Element, Parser, Tree};
use crate::{Dialect, Model, ReadError, ReadOptions, coloured};
use contents::Contents;

/// Reads a document whose root is `<pnml>`.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Model, ReadError> {
    let contents = Contents::survey(text, options)?;
    let mut reader = Reader::new(&contents, options, dialect::from_comments(text));
    match reader.document(&mut Parser::new(text, &options.budget)) {
        Ok(()) => reader.finish(),
        Err(Halt::Fault(error)) => Err(error),
        Err(Halt::Coloured) => read_coloured(text, &contents, options),
    }
}

fn read_coloured(text: &str, contents: &Contents, options: &ReadOptions) -> Result<Model, ReadError> {
    let (tree, mut notes) = (Tree::parse(text, &options.budget)?, Notes::default());
    let modules = tree.root().children_named("module").flat_map(Element::descendants);
    let mut all: Vec<_> = tree.root().children().chain(modules).filter(|child| child.name() == "net").collect();
    all.sort_by_key(|net| net.span().start);
    let nets: Vec<_> =
        all.iter().enumerate().filter(|&(index, _)| contents.is_chosen(index)).map(|(_, &net)| net).collect();
    contents.note_other_nets(all.len(), &mut notes);
    let net = coloured::read_symmetric(tree.root(), &nets, options, &mut notes)?;
    let dialect =
        if nets.iter().any(|net| tapaal::is_component(*net)) { Dialect::Tapaal } else { Dialect::SymmetricNet };
    Ok(Model { net, dialect, notes: notes.finish(), counts: None, one_marking_only: false })
}

/// Why the stream was left before its end.
enum Halt {
    Fault(ReadError),
    /// Colours are declared anywhere in the file, so a coloured net is read from a tree of all of it.
    Coloured,
}

impl From<ReadError> for Halt {
    fn from(error: ReadError) -> Self {
        Self::Fault(error)
    }
}

struct Reader<'r> {
    draft: Draft<'r>,
    contents: &'r Contents,
    /// What the file has shown itself to be so far.
    dialect: Dialect,
    net_type: Option<String>,
    /// What ids start with in the current one of several TAPAAL components.
    prefix: String,
    /// The open `<net>` and `<page>` elements.
    scopes: Vec<Scope>,
    pages: u32,
    /// The first id that a place and a transition share, as an error for the dialects that forbid it.
    shared_id: Option<ReadError>,
    doubts: doubts::Doubts,
    ranks: Ranks,
    data: prom::Data,
    /// Scratch: what the label just read gives for each token class.
    amounts: Vec<(Class, u64)>,
}

#[derive(Default)]
struct Scope {
    /// Given when the first node is met, so that a lone page is page 0.
    page: Option<u32>,
    /// The id of a `<page>`.
    id: Option<Symbol>,
    /// For a `<net>` within a page, as WoPeD saves a subprocess: how many transitions came before it.
    subprocess_from: Option<usize>,
}

impl<'r> Reader<'r> {
    fn new(contents: &'r Contents, options: &'r ReadOptions, dialect: Dialect) -> Self {
        Self {
            draft: Draft::new(options),
            contents,
            dialect,
            net_type: None,
            prefix: String::new(),
            scopes: Vec::new(),
            pages: 0,
            shared_id: None,
            doubts: doubts::Doubts::default(),
            ranks: Ranks::default(),
            data: prom::Data::default(),
            amounts: Vec::new(),
        }
    }

    fn document(&mut self, parser: &mut Parser<'_>) -> Result<(), Halt> {
        let (mut tree, mut nets) = (Tree::default(), 0usize);
        parser.open_root(&mut tree)?;
        while contents::open_next(parser, &mut tree)? {
            let name = tree.root().name();
            let is_net = name == "net";
            // What stands beside the nets belongs to the one before it.
            let is_chosen = self.contents.is_chosen(if is_net { nets } else { nets.saturating_sub(1) });
            match name {
                "net" if is_chosen => {
                    self.enter_net(tree.root());
                    self.net(parser)?;
                }
                "finalmarkings" | "finalMarkings" if is_chosen => {
                    parser.complete(&mut tree)?;
                    self.final_markings(tree.root())?;
                }
                "page" | "place" | "transition" | "arc" | "initialMarking" | "initialmarkings" if is_chosen => {
                    return Err(doubts::misplaced(tree.root(), "ambiguous-label", "belong within <net>").into());
                }
                _ => parser.skip()?,
            }
            nets += usize::from(is_net);
        }
        self.contents.note_other_nets(nets, &mut self.draft.notes);
        Ok(parser.close_document()?)
    }

    fn enter_net(&mut self, net: Element<'_>) {
        self.recognise(dialect::of_net(net));
        self.net_type = net.attribute("type").map(str::to_owned);
        if self.dialect == Dialect::Pipe {
            net.attribute("id")
                .filter(|&id| id != pipe::UNNAMED_NET)
                .unwrap_or_default()
                .clone_into(&mut self.draft.name);
        }
        self.enter_component(net);
        self.scopes.push(Scope::default());
    }

    /// Reads the open `<net>` to its end.
    fn net(&mut self, parser: &mut Parser<'_>) -> Result<(), Halt> {
        let mut tree = Tree::default();
        while !self.scopes.is_empty() {
            if !parser.open_child(&mut tree)? {
                self.leave_scope();
                continue;
            }
            let element = tree.root();
            match element.name() {
                "page" => {
                    let id = element.attribute("id").map(|id| self.draft.symbols.intern(id));
                    self.scopes.push(Scope { id, ..Scope::default() });
                }
                "net" => {
                    self.scopes.push(Scope { subprocess_from: Some(self.draft.transition_count()), ..Scope::default() })
                }
                // These can be as large as the net.
                "toolspecific" if !matches!(element.attribute("tool"), Some(saved::TOOL | renew::TOOL)) => {
                    self.omit_unread_tool_data(element);
                    parser.skip()?;
                }
                _ => {
                    parser.complete(&mut tree)?;
                    self.object(tree.root())?;
                }
            }
        }
        Ok(())
    }

    /// A subprocess replaces the transition that its page is called after, unless nothing was drawn in it.
    fn leave_scope(&mut self) {
        let subprocess_from = self.scopes.pop().and_then(|scope| scope.subprocess_from);
        if subprocess_from.is_some_and(|before| self.draft.transition_count() > before) {
            self.draft.refined.extend(self.scopes.last().and_then(|page| page.id));
        }
    }

    /// Takes in one child of a net or a page.
    fn object(&mut self, element: Element<'_>) -> Result<(), Halt> {
        if dialect::is_coloured(element) && !self.contents.tapaal.waives_colours(element) {
            return Err(Halt::Coloured);
        }
        match element.name() {
            "arc" | "inputArc" | "outputArc" | "inhibitorArc" | "transportArc" => self.arc(element)?,
            "place" => self.place(element)?,
            "transition" => self.transition(element)?,
            "referencePlace" => self.reference(Side::Place, element, "ref")?,
            "referenceTransition" => self.reference(Side::Transition, element, "ref")?,
            "name" if self.scopes.len() == 1 => labels::text(element).clone_into(&mut self.draft.name),
            "token" | "tokenclass" => self.token_class(element)?,
            "finalmarkings" | "finalMarkings" => self.final_markings(element)?,
            "variables" => self.data.declare(element),
            "toolspecific" if element.attribute("tool") == Some(saved::TOOL) => saved::read(element, &mut self.draft)?,
            "toolspecific" => self.virtual_nodes(element)?,
            _ => self.omit_object(element)?,
        }
        Ok(())
    }

    fn page(&mut self) -> u32 {
        let Some(scope) = self.scopes.last_mut() else { return 0 };
        *scope.page.get_or_insert_with(|| {
            self.pages += 1;
            self.pages - 1
        })
    }

    fn finish(mut self) -> Result<Model, ReadError> {
        // These editors do write such files. Where an arc is ambiguous for it, the draft objects.
        let may_share_ids = matches!(self.dialect, Dialect::Pipe | Dialect::Prom | Dialect::Tapaal);
        if let Some(error) = self.shared_id.filter(|_| !may_share_ids) {
            return Err(error);
        }
        self.doubts.settle()?;
        self.data.judge(&mut self.draft.notes)?;
        if !self.data.final_tokens.is_empty() {
            self.draft.final_marking.get_or_insert(self.data.final_tokens);
        }
        self.draft.has_priority_arcs = self.dialect == Dialect::TinaPnml;
        self.ranks.judge(&mut self.draft.notes);
        self.draft.centre_offset = dialect::centre_offset(self.dialect);
        self.draft.finish(self.dialect)
    }
}
