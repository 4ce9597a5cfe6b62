//! What the page's script needs to replay δ. `PageData` in `replay.js` describes the same from the other side.
//!
//! Numbers are strings, since JavaScript would round them.

use std::collections::BTreeMap;

use lfs_net::{Net, NodeId, PlaceId, Sequence, Step, Time, TransitionId};
use serde::Serialize;

use crate::gantt::{Chart, Event};
use crate::run::Run;
use crate::scene::{Figure, Scene};
use crate::text::printable;

#[derive(Serialize)]
struct PageData {
    places: Vec<Place>,
    transitions: Vec<Transition>,
    sequence: Vec<Item>,
    failing: Option<usize>,
    stuck: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    timing: Option<Timing>,
}

/// `Timing` in `timed.js`.
#[derive(Serialize)]
struct Timing {
    times: Vec<f64>,
    labels: Vec<String>,
    firings: Vec<TimedFiring>,
}

/// A transition's rank, the firing's end, and when its tokens are ready on each place.
#[derive(Serialize)]
struct TimedFiring(usize, f64, Vec<(usize, f64)>);

#[derive(Serialize)]
struct Place {
    #[serde(flatten)]
    identity: Identity,
    tokens: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacity: Option<String>,
}

/// Each arc is the rank of a place in the page, and a weight.
#[derive(Serialize)]
struct Transition {
    #[serde(flatten)]
    identity: Identity,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inputs: Vec<(usize, String)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    outputs: Vec<(usize, String)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inhibitors: Vec<(usize, String)>,
}

/// A node that is not drawn has a name only.
#[derive(Serialize)]
struct Identity {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    /// The id of its SVG element.
    #[serde(skip_serializing_if = "Option::is_none")]
    figure: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Item {
    /// Ranks of transitions in the page, which fire one after the other.
    Firings(Vec<usize>),
    Repeat {
        times: String,
        body: Vec<Item>,
    },
}

/// JSON that is safe inside a script element.
///
/// Of a net that is drawn in part, it also holds the other transitions of δ, which may change a drawn place, and the
/// other places of the drawn transitions, which decide whether those are enabled.
pub(super) fn json(run: &Run, scene: &Scene) -> String {
    let net = run.net;
    let figures: BTreeMap<NodeId, &Figure> = scene.figures.iter().map(|figure| (figure.node, figure)).collect();
    let is_drawn = |node: NodeId| figures.contains_key(&node);
    let in_full = |id: TransitionId| is_drawn(id.into()) || run.failing == Some(id);
    let transitions: Vec<_> = net.transitions().filter(|&id| in_full(id) || run.fired(id) > 0).collect();
    let needed = transitions.iter().filter(|&&id| in_full(id)).flat_map(|&id| run.places_of(id));
    let mut places: Vec<_> = net.places().filter(|&id| is_drawn(id.into())).chain(needed).collect();
    places.sort_unstable();
    places.dedup();

    let identity = |node: NodeId| Identity {
        name: printable(net.node(node).label(), usize::MAX),
        id: is_drawn(node).then(|| net.node(node).id().to_owned()),
        figure: figures.get(&node).map(|figure| figure.key()),
    };
    let arcs = |arcs: &[(PlaceId, u64)]| {
        arcs.iter()
            .filter_map(|(place, weight)| Some((places.binary_search(place).ok()?, weight.to_string())))
            .collect()
    };
    let place = |&id: &PlaceId| Place {
        identity: identity(id.into()),
        tokens: run.start[id].to_string(),
        capacity: net.capacity(id).map(|capacity| capacity.to_string()),
    };
    let transition = |&id: &TransitionId| Transition {
        identity: identity(id.into()),
        count: (is_drawn(id.into()) && run.uses(id)).then(|| run.wanted(id).to_string()),
        inputs: arcs(net.inputs(id)),
        outputs: arcs(net.outputs(id)),
        inhibitors: arcs(net.inhibitors(id)),
    };
    let mut ranks = vec![0; net.transitions().len()];
    transitions.iter().enumerate().for_each(|(rank, id)| ranks[id.index()] = rank);
    let data = PageData {
        places: places.iter().map(place).collect(),
        transitions: transitions.iter().map(transition).collect(),
        sequence: items(&run.legal, &ranks),
        failing: run.failing.map(|id| ranks[id.index()]),
        stuck: run.is_stuck(),
        timing: run.annotation.chart.as_ref().map(|chart| timing(net, chart, &ranks, &places)),
    };
    serde_json::to_string(&data).expect("strings and lists always serialise").replace('<', "\\u003c")
}

fn timing(net: &Net, chart: &Chart, ranks: &[usize], places: &[PlaceId]) -> Timing {
    let moments = chart.events.iter().map(|event| event.start).chain([chart.end]);
    let unit = chart.unit.as_ref().map(|unit| format!(" {}", printable(unit, 20))).unwrap_or_default();
    let firing = |event: &Event| {
        let end = event.start.checked_add(net.duration(event.transition)).unwrap_or(chart.end);
        let ready = |&(place, _): &(PlaceId, u64)| {
            Some((places.binary_search(&place).ok()?, end.checked_add(net.hold(place))?.to_f64()))
        };
        let ready = net.outputs(event.transition).iter().filter_map(ready).collect();
        TimedFiring(ranks[event.transition.index()], end.to_f64(), ready)
    };
    Timing {
        times: moments.clone().map(Time::to_f64).collect(),
        labels: moments.map(|time| format!("{time}{unit}")).collect(),
        firings: chart.events.iter().map(firing).collect(),
    }
}

/// Recurses once for each level of repeats.
fn items(block: &Sequence, ranks: &[usize]) -> Vec<Item> {
    let mut all = Vec::new();
    for step in block.steps() {
        match (step, all.last_mut()) {
            (Step::Fire(transition), Some(Item::Firings(run))) => run.push(ranks[transition.index()]),
            (Step::Fire(transition), _) => all.push(Item::Firings(vec![ranks[transition.index()]])),
            (Step::Repeat { times, body }, _) => {
                all.push(Item::Repeat { times: times.to_string(), body: items(body, ranks) });
            }
        }
    }
    all
}
