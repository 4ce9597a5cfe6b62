//! The chart as SVG. The page shows the same elements, and its script finds them by their classes.

use lfs_net::Net;

use super::chart::{Block, Chart, Lane};
use crate::scene::Caption;
use crate::svg::{self, heading};
use crate::text::{self, escape_markup, printable};

pub(crate) const STYLE: &str = include_str!("../../page/gantt.css");

const WIDTH: f64 = 1060.0;
const MARGIN: f64 = 20.0;
/// The room for the axis above the lanes, and for the loads to their right.
const AXIS: f64 = 22.0;
const LOADS: f64 = 46.0;
const ROW: f64 = 22.0;
const GAP: f64 = 6.0;
const LETTERS: f64 = 11.0;
const LONGEST_NAME: usize = 28;

/// A whole document: the caption, the chart, and what its marks mean.
pub(crate) fn document(net: &Net, chart: &Chart, caption: &Caption) -> String {
    let (heading, above) = heading(caption, WIDTH);
    let (elements, [_, inner]) = elements(net, chart);
    let (width, height) = (WIDTH + 2.0 * MARGIN, (above + inner + 2.0 * MARGIN).ceil());
    [
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"net gantt\" ",
        &format!("width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\">\n"),
        &format!("<title>{}</title>\n", escape_markup(caption.title_or_default())),
        &format!(
            "<style>\n{}{STYLE}</style>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n",
            svg::STYLE
        ),
        &format!("<g transform=\"translate({MARGIN} {MARGIN})\">\n{heading}</g>\n"),
        &format!("<g transform=\"translate({MARGIN} {:.1})\">\n{elements}</g>\n</svg>\n", MARGIN + above),
    ]
    .concat()
}

/// From times to the chart's coordinates.
struct Scale {
    left: f64,
    per_time: f64,
}

impl Scale {
    fn x(&self, time: f64) -> f64 {
        self.left + time * self.per_time
    }
}

/// The chart from the origin, and its size.
pub(crate) fn elements(net: &Net, chart: &Chart) -> (String, [f64; 2]) {
    let widest =
        chart.lanes.iter().map(|lane| text::width(&printable(&lane.name, LONGEST_NAME), 12.0)).fold(30.0, f64::max);
    let end = if chart.end.is_zero() { 1.0 } else { chart.end.to_f64() };
    let scale = Scale { left: widest + 10.0, per_time: (WIDTH - LOADS - widest - 10.0) / end };
    let (mut backs, mut bars, mut top) = (String::new(), String::new(), AXIS);
    for lane in &chart.lanes {
        let height =
            if lane.peak <= 4 { ROW * lane.peak as f64 } else { (6.0 * lane.peak as f64).clamp(4.0 * ROW, 6.0 * ROW) };
        backs += &back(lane, &scale, top, height);
        bars.extend(lane.blocks.iter().map(|block| bar(net, chart, block, &scale, top, height / lane.peak as f64)));
        top += height + GAP;
    }
    let (left, per_time) = (scale.left, scale.per_time);
    let cursor =
        format!("<path class=\"now\" d=\"M0 {}V{top}\" data-left=\"{left}\" data-scale=\"{per_time}\"/>\n", AXIS - 4.0);
    let key = format!("<text class=\"remark\" x=\"{left:.1}\" y=\"{}\">{}</text>\n", top + 14.0, key(chart));
    (backs + &axis(chart, &scale, end, top) + &bars + &cursor + &key, [WIDTH, top + 20.0])
}

/// A lane's name, its track and its load.
fn back(lane: &Lane, scale: &Scale, top: f64, height: f64) -> String {
    let (left, y) = (scale.left, top + height / 2.0 + 4.0);
    let [whole, name] = [usize::MAX, LONGEST_NAME].map(|most| escape_markup(&printable(&lane.name, most)));
    let load = lane.load.map(|load| format!("{:.0}%", (100.0 * load + 1e-9).floor())).unwrap_or_default();
    format!(
        "<g class=\"lane\"><title>{whole}</title><text x=\"{:.1}\" y=\"{y}\">{name}</text><rect x=\"{left:.1}\" \
         y=\"{top}\" width=\"{:.1}\" height=\"{height}\"/><text class=\"remark\" x=\"{WIDTH}\" y=\"{y}\">{load}</text></g>\n",
        left - 8.0,
        WIDTH - LOADS - left,
    )
}

fn bar(net: &Net, chart: &Chart, block: &Block, scale: &Scale, top: f64, per_unit: f64) -> String {
    let event = &chart.events[block.event];
    let (x, y) = (scale.x(event.start.to_f64()), top + per_unit * block.low as f64);
    let (width, height) = ((scale.x(block.until.to_f64()) - x).max(0.3), per_unit * (block.high - block.low) as f64);
    let name = net.node(event.transition).label();
    // The whole name, or its first letters if at least three of them fit.
    let lengths = [LONGEST_NAME].into_iter().chain((3..LONGEST_NAME.min((width / 3.0) as usize)).rev());
    let label = lengths.map(|most| printable(name, most)).find(|label| text::width(label, LETTERS) + 4.0 <= width);
    let label = label.filter(|_| height >= LETTERS + 1.0).map(|label| {
        format!(
            "<text x=\"{:.1}\" y=\"{:.1}\">{}</text>",
            x + width / 2.0,
            y + height / 2.0 + 4.0,
            escape_markup(&label)
        )
    });
    format!(
        "<g class=\"bar c{}{}{}\" data-firing=\"{}\" data-until=\"{}\"><title>{}: {} to {}</title><rect x=\"{x:.2}\" \
         y=\"{y:.1}\" width=\"{width:.2}\" height=\"{height:.1}\"/>{}{}</g>\n",
        event.colour,
        if event.is_critical { " critical" } else { "" },
        if width < 3.0 { " thin" } else { "" },
        block.event,
        block.until.to_f64(),
        escape_markup(&printable(name, 200)),
        event.start,
        block.until,
        if event.is_critical {
            format!("<path d=\"M{x:.2} {:.1}h{width:.2}\"/>", y + height - 1.5)
        } else {
            String::new()
        },
        label.unwrap_or_default(),
    )
}

/// Marks at round times, and for a cycle a line at each beat.
fn axis(chart: &Chart, scale: &Scale, end: f64, bottom: f64) -> String {
    let exponent = (end / 10.0).log10().floor();
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10_f64.powf(exponent));
    let step = steps.into_iter().find(|step| end / step <= 14.0).unwrap_or(end);
    let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
    let line = |class: &str, time: f64| {
        format!("<path class=\"{class}\" d=\"M{:.1} {}V{bottom}\"/>", scale.x(time), AXIS - 4.0)
    };
    let multiples =
        |step: f64| (0..=200).map(move |count| f64::from(count) * step).take_while(|&time| time <= end * 1.0001);
    let mut out = String::new();
    for time in multiples(step) {
        let label = if end < 1e9 { format!("{time:.decimals$}") } else { format!("{time:.1e}") };
        out +=
            &format!("{}<text class=\"tick\" x=\"{:.1}\" y=\"12\">{label}</text>\n", line("grid", time), scale.x(time));
    }
    out.extend(chart.beat.into_iter().flat_map(|beat| multiples(beat.to_f64())).map(|time| line("beat", time)));
    out
}

fn key(chart: &Chart) -> String {
    let mut sentences =
        Vec::from_iter(chart.unit.iter().map(|unit| format!("Time in {}.", escape_markup(&printable(unit, 20)))));
    let mut say = |applies: bool, sentence: &str| sentences.extend(applies.then(|| sentence.to_owned()));
    say(chart.beat.is_some(), "Each repeat has a colour, and begins at a dashed line.");
    say(chart.events.iter().any(|event| event.is_critical), "Critical firings are underlined.");
    say(chart.lanes.iter().any(|lane| lane.load.is_some()), "Loads stand on the right.");
    say(chart.is_cut, "Only the first firings and lanes are drawn.");
    sentences.join(" ")
}
