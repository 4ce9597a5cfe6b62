//! A generated net with its X.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::runner::Question;

#[derive(Clone, Default)]
pub(super) struct Transition {
    pub(super) count: u64,
    pub(super) inputs: BTreeMap<usize, u64>,
    pub(super) outputs: BTreeMap<usize, u64>,
}

impl Transition {
    pub(super) fn plain(count: u64, inputs: &[usize], outputs: &[usize]) -> Self {
        let arcs = |places: &[usize]| places.iter().map(|&place| (place, 1)).collect();
        Self { count, inputs: arcs(inputs), outputs: arcs(outputs) }
    }

    /// The tokens that would have to be added to `tokens` for it to fire.
    pub(super) fn lack(&self, tokens: &[u64]) -> u64 {
        self.inputs.iter().map(|(&place, &weight)| weight.saturating_sub(tokens[place])).sum()
    }
}

#[derive(Default)]
pub(super) struct Instance {
    pub(super) tokens: Vec<u64>,
    pub(super) transitions: Vec<Transition>,
    /// By construction.
    pub(super) has_order: bool,
}

impl Instance {
    pub(super) fn add_places(&mut self, how_many: usize, tokens: u64) -> Vec<usize> {
        (0..how_many).map(|_| self.add_place(tokens)).collect()
    }

    pub(super) fn add_place(&mut self, tokens: u64) -> usize {
        self.tokens.push(tokens);
        self.tokens.len() - 1
    }

    /// With its counts times `k`.
    pub(super) fn question(&self, k: u64) -> Question {
        let counts = self.transitions.iter().map(|transition| transition.count * k).collect();
        Question { file: self.to_pnml().into(), counts, has_order: self.has_order }
    }

    fn to_pnml(&self) -> String {
        let mut text = String::from("<pnml><net id='net'><page id='page'>\n");
        let mut line = |line: std::fmt::Arguments| writeln!(text, "{line}").expect("a string takes any text");
        for (place, tokens) in self.tokens.iter().enumerate() {
            line(format_args!("<place id='p{place}'><initialMarking><text>{tokens}</text></initialMarking></place>"));
        }
        for (rank, transition) in self.transitions.iter().enumerate() {
            line(format_args!("<transition id='t{rank}'/>"));
            let inputs =
                transition.inputs.iter().map(|(place, weight)| (format!("p{place}"), format!("t{rank}"), weight));
            let outputs =
                transition.outputs.iter().map(|(place, weight)| (format!("t{rank}"), format!("p{place}"), weight));
            for (source, target, weight) in inputs.chain(outputs) {
                let ends = format_args!("id='{source}-{target}' source='{source}' target='{target}'");
                line(format_args!("<arc {ends}><inscription><text>{weight}</text></inscription></arc>"));
            }
        }
        text + "</page></net></pnml>\n"
    }
}
