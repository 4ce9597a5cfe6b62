//! The solver as its callers see it, against brute force and on instances whose answer is known.

mod brute_force;
mod certificates;
mod known;
mod properties;

use lfs_net::{ArcKind, Counts, Net, NetBuilder, Node, PlaceId, TransitionId};
use lfs_solve::{Method, Options, Solution, SolveError};

/// Inputs and outputs, as (place, weight).
type Arcs = (Vec<(usize, u64)>, Vec<(usize, u64)>);

/// Places are p1, p2, … and transitions t1, t2, …, while the arcs count from 0.
fn builder(tokens: &[u64], transitions: &[Arcs]) -> NetBuilder {
    let mut builder = NetBuilder::new();
    for (place, &tokens) in tokens.iter().enumerate() {
        builder.add_place(Node::new(&format!("p{}", place + 1)), tokens);
    }
    for (rank, (inputs, outputs)) in transitions.iter().enumerate() {
        let transition = builder.add_transition(Node::new(&format!("t{}", rank + 1)));
        for (kind, arcs) in [(ArcKind::Input, inputs), (ArcKind::Output, outputs)] {
            arcs.iter().for_each(|&(place, weight)| builder.add_arc(kind, PlaceId::new(place), transition, weight));
        }
    }
    builder
}

fn net(tokens: &[u64], transitions: &[Arcs]) -> Net {
    builder(tokens, transitions).build().unwrap()
}

/// A transition whose weights are all 1.
fn plain(inputs: &[usize], outputs: &[usize]) -> Arcs {
    (inputs.iter().map(|&place| (place, 1)).collect(), outputs.iter().map(|&place| (place, 1)).collect())
}

fn options(method: Method, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.method = method;
    change(&mut options);
    options
}

fn solve(net: &Net, counts: &[u64], options: &Options) -> Result<Solution, SolveError> {
    lfs_solve::solve(net, net.initial_marking(), &Counts::from(counts.to_vec()), options)
}

fn spelled(solution: &Solution) -> Vec<usize> {
    solution.sequence.firings().map(TransitionId::index).collect()
}
