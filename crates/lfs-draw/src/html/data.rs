//! What the page's script needs to replay δ. `PageData` in `replay.js` describes the same from the other side.
//!
//! Numbers are strings, since JavaScript would round them.

use std::collections::{BTreeMap, BTreeSet};

use lfs_net::{Net, NodeId, PlaceId, Sequence, Step, Time, TransitionId};
use serde::Serialize;

use crate::gantt::{Chart, Event};
use crate::run::Run;
use crate::scene::{Figure, Scene};
use crate::text::printable;

/// A diagram that stands for more nodes would make the page large and slow.
const MOST_COPIES: usize = 10_000;

#[derive(Serialize)]
struct PageData {
    figures: Vec<FigureData>,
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
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<String>,
    tokens: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacity: Option<String>,
}

/// Each arc is the rank of a place in the page, and a weight.
#[derive(Serialize)]
struct Transition {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inputs: Vec<(usize, String)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    outputs: Vec<(usize, String)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inhibitors: Vec<(usize, String)>,
}

/// `FigureData` in `replay.js`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FigureData {
    key: String,
    name: String,
    id: String,
    is_place: bool,
    is_coloured: bool,
    ranks: Vec<usize>,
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
pub(super) fn json(run: &Run, scene: &Scene) -> String {
    let net = run.net;
    let (places, transitions) = replayed(run, scene);
    let name = |node: NodeId| printable(run.namesakes.spelling(net, node), usize::MAX);
    let figure = |figure: &Figure| {
        let before = |index: usize| match figure.is_place() {
            true => places.partition_point(|id| id.index() < index),
            false => transitions.partition_point(|id| id.index() < index),
        };
        let (is_place, is_coloured) = (figure.is_place(), figure.is_coloured(net));
        let ranks = (before(figure.copies.start)..before(figure.copies.end)).collect();
        FigureData { key: figure.key(), name: figure.name.clone(), id: figure.id.clone(), is_place, is_coloured, ranks }
    };
    let figures: Vec<_> = scene.figures.iter().map(figure).collect();
    let mut colours = BTreeMap::new();
    for (figure, data) in scene.figures.iter().zip(&figures).filter(|(_, data)| data.is_coloured) {
        colours.extend(data.ranks.iter().filter_map(|&rank| Some((places[rank], figure.colour(net, places[rank])?))));
    }
    let arcs = |arcs: &[(PlaceId, u64)]| {
        arcs.iter()
            .filter_map(|(place, weight)| Some((places.binary_search(place).ok()?, weight.to_string())))
            .collect()
    };
    let place = |&id: &PlaceId| Place {
        name: name(id.into()),
        colour: colours.get(&id).cloned(),
        tokens: run.start[id].to_string(),
        capacity: net.capacity(id).map(|capacity| capacity.to_string()),
    };
    let transition = |&id: &TransitionId| Transition {
        name: name(id.into()),
        count: run.uses(id).then(|| run.wanted(id).to_string()),
        inputs: arcs(net.inputs(id)),
        outputs: arcs(net.outputs(id)),
        inhibitors: arcs(net.inhibitors(id)),
    };
    let mut ranks = vec![0; net.transitions().len()];
    transitions.iter().enumerate().for_each(|(rank, id)| ranks[id.index()] = rank);
    let data = PageData {
        figures,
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

/// The places and transitions that the page knows, in the net's order.
///
/// Of a net that is drawn in part, those are also the other transitions of δ, which may change a drawn place, and the
/// other places of the drawn transitions, which decide whether those are enabled. Of a vast unfolding they are only
/// the bindings that X or δ has a use for, and the colours that can then occur.
fn replayed(run: &Run, scene: &Scene) -> (Vec<PlaceId>, Vec<TransitionId>) {
    let net = run.net;
    let copies = |of_places: bool| {
        scene.figures.iter().filter(move |it| it.is_place() == of_places).flat_map(|it| it.copies.clone())
    };
    let is_vast = copies(true).count() + copies(false).count() > MOST_COPIES;
    let drawn = copies(false).map(TransitionId::new).filter(|&id| !is_vast || run.uses(id));
    let in_full: BTreeSet<_> = drawn.chain(run.failing).collect();
    let drawn = copies(true).map(PlaceId::new).filter(|&id| !is_vast || run.start[id] > 0);
    let places: BTreeSet<_> = drawn.chain(in_full.iter().flat_map(|&id| run.places_of(id))).collect();
    let transitions = net.transitions().filter(|id| in_full.contains(id) || run.fired(*id) > 0);
    (places.into_iter().collect(), transitions.collect())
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
