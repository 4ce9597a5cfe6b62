//! What a Gantt chart shows, in times and units rather than pixels.

use std::collections::BTreeMap;

use lfs_net::{Marking, Net, Sequence, Time, TransitionId, replay};

use super::{Bar, Gantt};

/// More firings, or more lanes, could not be told apart.
const MOST_FIRINGS: usize = 20_000;
const MOST_LANES: usize = 200;
/// Up to this many transitions without a resource get a lane each, and more share one.
const MOST_OWN_LANES: usize = 24;
const MOST_REPEATS: usize = 64;
/// The colours in the style sheet.
const COLOURS: usize = 10;

/// A firing, or a repeat of one.
#[derive(Clone, Debug)]
pub(crate) struct Event {
    pub(crate) transition: TransitionId,
    pub(crate) start: Time,
    pub(crate) is_critical: bool,
    pub(crate) colour: usize,
}

/// A bar, or a part of it, on the units from `low` to just below `high`.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) event: usize,
    pub(crate) until: Time,
    pub(crate) low: u64,
    pub(crate) high: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Lane {
    pub(crate) name: String,
    pub(crate) load: Option<f64>,
    /// The most units in use at once.
    pub(crate) peak: u64,
    pub(crate) blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    /// By start, in a legal order.
    pub(crate) events: Vec<Event>,
    pub(crate) lanes: Vec<Lane>,
    pub(crate) end: Time,
    pub(crate) beat: Option<Time>,
    pub(crate) unit: Option<String>,
    /// Whether firings or lanes were left out.
    pub(crate) is_cut: bool,
}

impl Chart {
    pub(crate) fn new(net: &Net, start: &Marking, gantt: &Gantt) -> Self {
        let mut shown = repeats(gantt);
        let sequence: Sequence = shown.iter().map(|&(_, _, firing)| gantt.firings[firing].transition).collect();
        // Repeats that meet at one instant may need another order than that of their rounds.
        let legal = replay(net, start, &sequence).map_or_else(|step| step.fired as usize, |_| shown.len());
        shown.truncate(legal.min(MOST_FIRINGS));

        let (jobs, mut is_critical) = (jobs(net, gantt), vec![false; gantt.firings.len()]);
        gantt.critical.iter().for_each(|&firing| is_critical[firing] = true);
        let mut events_of = vec![Vec::new(); gantt.firings.len()];
        let mut events = Vec::new();
        for (start, repeat, firing) in shown {
            let transition = gantt.firings[firing].transition;
            let colour = if gantt.beat.is_some() { repeat } else { jobs[transition.index()] } % COLOURS;
            events_of[firing].push(events.len());
            events.push(Event { transition, start, is_critical: is_critical[firing], colour });
        }
        let lane = |(name, load, bars): (String, Option<f64>, &[Bar])| {
            let shifted = |bar: &Bar, event: usize| {
                let length = bar.until.checked_sub(gantt.firings[bar.firing].start)?;
                Some(Bar { firing: event, until: events[event].start.checked_add(length)?, ..*bar })
            };
            let bars =
                bars.iter().flat_map(|bar| events_of[bar.firing].iter().filter_map(move |&event| shifted(bar, event)));
            let blocks = stacked(bars.collect(), &events);
            Lane { name, load, peak: blocks.iter().map(|block| block.high).fold(1, u64::max), blocks }
        };
        let others = other_lanes(net, gantt);
        let resources =
            gantt.lanes.iter().map(|(place, load, bars)| (net.node(*place).label().to_owned(), Some(*load), &bars[..]));
        let all = resources.chain(others.iter().map(|(name, bars)| (name.clone(), None, &bars[..])));
        let lanes: Vec<_> = all.take(MOST_LANES).map(lane).collect();
        let ends = events.iter().filter_map(|event| event.start.checked_add(net.duration(event.transition)));
        let end = ends.chain(lanes.iter().flat_map(|lane| &lane.blocks).map(|block| block.until)).max();
        Self {
            is_cut: events_of.iter().any(Vec::is_empty) || lanes.len() < gantt.lanes.len() + others.len(),
            end: end.unwrap_or_default(),
            unit: net.time_unit().map(str::to_owned),
            beat: gantt.beat,
            events,
            lanes,
        }
    }

    pub(crate) fn sequence(&self) -> Sequence {
        self.events.iter().map(|event| event.transition).collect()
    }
}

/// The start, the repeat and the index of each firing. A cycle is shown until two beats after it has got under way.
fn repeats(gantt: &Gantt) -> Vec<(Time, usize, usize)> {
    let once = gantt.firings.iter().enumerate().map(|(index, firing)| (firing.start, 0, index));
    let (Some(beat), Some(last)) = (gantt.beat, gantt.firings.last()) else { return once.collect() };
    let wanted = (last.start.to_f64() / beat.to_f64()) as usize + 3;
    let count = wanted.min(MOST_REPEATS).min(MOST_FIRINGS.div_ceil(gantt.firings.len()));
    let shift = |repeat: usize| beat.checked_mul((repeat as u64).into());
    let horizon = shift(count).unwrap_or(beat);
    let repeat = |repeat| {
        once.clone().filter_map(move |(start, _, index)| Some((start.checked_add(shift(repeat)?)?, repeat, index)))
    };
    let mut all: Vec<_> = (0..count).flat_map(repeat).filter(|entry| entry.0 < horizon).collect();
    all.sort_unstable();
    all
}

/// For each transition, its job: the part of the net that it is joined to other than through a resource.
fn jobs(net: &Net, gantt: &Gantt) -> Vec<usize> {
    let mut is_crossed = vec![false; net.places().len()];
    gantt.lanes.iter().for_each(|lane| is_crossed[lane.0.index()] = true);
    let (mut jobs, mut count) = (vec![None; net.transitions().len()], 0);
    for firing in &gantt.firings {
        let mut open = Vec::from_iter(jobs[firing.transition.index()].is_none().then_some(firing.transition));
        count += open.len();
        while let Some(transition) = open.pop() {
            jobs[transition.index()] = Some(count - 1);
            for &(place, _) in net.inputs(transition).iter().chain(net.outputs(transition)) {
                if !std::mem::replace(&mut is_crossed[place.index()], true) {
                    open.extend(net.consumers(place).iter().chain(net.producers(place)).map(|arc| arc.0));
                }
            }
        }
    }
    // Where all is one job, each transition has a colour of its own.
    jobs.into_iter().enumerate().map(|(index, job)| job.filter(|_| count > 1).unwrap_or(index)).collect()
}

/// Lanes for the firings that take time and begin no use of a resource.
fn other_lanes(net: &Net, gantt: &Gantt) -> Vec<(String, Vec<Bar>)> {
    let mut is_shown = vec![false; gantt.firings.len()];
    gantt.lanes.iter().flat_map(|lane| &lane.2).for_each(|bar| is_shown[bar.firing] = true);
    let mut lanes: BTreeMap<TransitionId, Vec<Bar>> = BTreeMap::new();
    for (index, firing) in gantt.firings.iter().enumerate().filter(|&(index, _)| !is_shown[index]) {
        if let Some(end) = firing.start.checked_add(net.duration(firing.transition)).filter(|&end| end > firing.start) {
            lanes.entry(firing.transition).or_default().push(Bar::new(index, end, 1));
        }
    }
    if lanes.len() > MOST_OWN_LANES {
        return vec![("(other firings)".to_owned(), lanes.into_values().flatten().collect())];
    }
    let mut lanes: Vec<_> = lanes.into_iter().map(|(at, bars)| (net.node(at).label().to_owned(), bars)).collect();
    lanes.sort_by_key(|lane| lane.1[0].firing);
    lanes
}

/// Gives each bar the lowest units that are free when it starts: in one piece if there is one, else in several.
fn stacked(mut bars: Vec<Bar>, events: &[Event]) -> Vec<Block> {
    bars.sort_by_key(|bar| bar.firing);
    let peak = peak(&bars, events);
    let mut blocks = Vec::new();
    // The blocks that have not ended, by their lowest unit.
    let mut open: Vec<Block> = Vec::new();
    for Bar { firing: event, until, mut units } in bars {
        open.retain(|block| block.until > events[event].start);
        let lows = [0].into_iter().chain(open.iter().map(|block| block.high));
        let gaps: Vec<_> =
            lows.zip(open.iter().map(|block| block.low).chain([peak])).filter(|gap| gap.0 < gap.1).collect();
        let whole = gaps.iter().position(|gap| gap.1 - gap.0 >= units).unwrap_or(0);
        for &(low, high) in &gaps[whole..] {
            let block = Block { event, until, low, high: high.min(low + units) };
            units -= block.high - low;
            open.insert(open.partition_point(|other| other.low < low), block.clone());
            blocks.push(block);
            if units == 0 {
                break;
            }
        }
    }
    blocks
}

fn peak(bars: &[Bar], events: &[Event]) -> u64 {
    let changes = bars
        .iter()
        .flat_map(|bar| [(events[bar.firing].start, i128::from(bar.units)), (bar.until, -i128::from(bar.units))]);
    let mut changes: Vec<_> = changes.collect();
    changes.sort_unstable();
    let levels = changes.into_iter().scan(0, |level, (_, change)| {
        *level += change;
        Some(*level)
    });
    levels.max().unwrap_or(0) as u64
}
