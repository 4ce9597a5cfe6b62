//! What a user gave a place or a transition: an id, a name and a spot on a page.

use compact_str::CompactString;

/// A spot in a drawing, in the editor's units. The y axis points down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// Distance to the right.
    pub x: f64,
    /// Distance downwards.
    pub y: f64,
}

/// The identity and looks of a place or a transition. None of it changes what can fire.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    id: CompactString,
    name: CompactString,
    position: Option<Point>,
    page: u32,
    silent: bool,
}

impl Node {
    /// A node without a name or a position, on page 0.
    pub fn new(id: &str) -> Self {
        Self { id: id.into(), name: CompactString::default(), position: None, page: 0, silent: false }
    }

    /// Gives the node a name. An empty one counts as none.
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        self.name = name.into();
        self
    }

    /// Puts the node's centre at `position`. One that is not finite counts as none.
    #[must_use]
    pub fn at(mut self, position: Option<Point>) -> Self {
        self.set_position(position);
        self
    }

    /// Puts the node on a page. Each page has coordinates of its own.
    #[must_use]
    pub fn on_page(mut self, page: u32) -> Self {
        self.page = page;
        self
    }

    /// Says whether a transition is silent: it fires like any other, but leaves nothing in a trace.
    #[must_use]
    pub fn silent(mut self, silent: bool) -> Self {
        self.silent = silent;
        self
    }

    /// What tells the node from the others of its kind.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The name that the user gave it, which other nodes may share.
    pub fn name(&self) -> Option<&str> {
        (!self.name.is_empty()).then_some(&self.name)
    }

    /// The name, or else the id.
    pub fn label(&self) -> &str {
        self.name().unwrap_or(&self.id)
    }

    /// The node's centre on its page.
    pub fn position(&self) -> Option<Point> {
        self.position
    }

    /// The page that the node was drawn on.
    pub fn page(&self) -> u32 {
        self.page
    }

    /// Whether this is a transition that leaves nothing in a trace.
    pub fn is_silent(&self) -> bool {
        self.silent
    }

    pub(crate) fn set_position(&mut self, position: Option<Point>) {
        self.position = position.filter(|point| point.x.is_finite() && point.y.is_finite());
    }
}
