//! A schedule as a Gantt chart: time runs to the right, and each resource has a lane.

mod chart;
mod svg;

use lfs_net::{Firing, PlaceId, Time};

pub(crate) use self::chart::{Chart, Event};
pub(crate) use self::svg::{STYLE, document, elements};

/// A legal schedule, and who has which resource when.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gantt {
    /// The indices of the firings that are to stand out.
    pub critical: Vec<usize>,
    firings: Vec<Firing>,
    beat: Option<Time>,
    lanes: Vec<(PlaceId, f64, Vec<Bar>)>,
}

/// Units of a resource that a firing has from its start.
#[derive(Clone, Copy, Debug)]
pub struct Bar {
    firing: usize,
    until: Time,
    units: u64,
}

impl Bar {
    /// `firing` is an index into the chart's firings.
    pub fn new(firing: usize, until: Time, units: u64) -> Self {
        Self { firing, until, units }
    }
}

impl Gantt {
    /// `firings` are sorted by start. With a `beat` they start again that often, and a few repeats are drawn.
    pub fn new(firings: Vec<Firing>, beat: Option<Time>) -> Self {
        Self { critical: Vec::new(), firings, beat, lanes: Vec::new() }
    }

    /// Adds a resource with its load, from 0 to 1. Firings that take time and stand in no lane get lanes of their own.
    pub fn add_lane(&mut self, place: PlaceId, load: f64, bars: Vec<Bar>) {
        self.lanes.push((place, load, bars));
    }
}
