//! An annotated net, ready to be written in each format.

use std::sync::OnceLock;

use lfs_net::{Budget, Net};

use crate::dot::Pins;
use crate::drawing::Drawing;
use crate::layout::Layout;
use crate::run::Run;
use crate::scene::{Part, Scene, Selection};
use crate::{Annotation, DotOptions, dot, gantt, html, svg};

/// A net with what is known about it. Make it once, and write it in as many formats as you like.
#[derive(Debug)]
pub struct Picture<'a> {
    run: Run<'a>,
    part: Option<Part>,
    scene: Scene,
    /// Made on first use, since DOT does not need it.
    drawing: OnceLock<Drawing>,
    budget: Budget,
}

impl<'a> Picture<'a> {
    /// Replays δ, and chooses what to draw.
    ///
    /// # Panics
    /// If a vector or an id in the annotation belongs to another net.
    pub fn new(net: &'a Net, annotation: &'a Annotation) -> Self {
        let run = Run::new(net, annotation);
        let selection = Selection::new(&run);
        let scene = Scene::new(&run, &selection);
        Self { part: selection.part(), scene, run, drawing: OnceLock::new(), budget: Budget::unlimited() }
    }

    /// Limits the time spent on a layout, which is otherwise a few seconds at most. When the budget ends, a plainer
    /// layout is used.
    #[must_use]
    pub fn within(self, budget: &Budget) -> Self {
        Self { budget: budget.clone(), ..self }
    }

    /// What is drawn of a net with more than 500 nodes or 1000 arcs; none if that is all of it.
    pub fn part(&self) -> Option<Part> {
        self.part
    }

    /// A graph for Graphviz's `dot` command.
    pub fn dot(&self, options: &DotOptions) -> String {
        if options.whole_net && self.part.is_some() {
            let scene = Scene::new(&self.run, &Selection::everything(&self.run));
            let is_drawn = || scene.figures.iter().all(|figure| figure.position.is_some());
            dot::write(&scene, if options.keep_positions && is_drawn() { Pins::Nodes } else { Pins::None })
        } else if options.keep_positions {
            dot::write(&self.scene, Pins::All(&Drawing::new(&self.scene, Layout::as_drawn, &self.budget)))
        } else {
            dot::write(&self.scene, Pins::None)
        }
    }

    /// An SVG document: of the net, or of the schedule if there is one.
    pub fn svg(&self) -> String {
        match &self.run.annotation.chart {
            Some(chart) => {
                gantt::document(self.run.net, chart, &self.scene.caption.without_net(&self.run.annotation.notes))
            }
            None => svg::document(&self.scene, self.drawing()),
        }
    }

    /// One self-contained page that replays δ. It loads nothing.
    pub fn html(&self) -> String {
        html::page(&self.run, &self.scene, self.drawing())
    }

    fn drawing(&self) -> &Drawing {
        self.drawing.get_or_init(|| Drawing::new(&self.scene, Layout::of, &self.budget))
    }
}
