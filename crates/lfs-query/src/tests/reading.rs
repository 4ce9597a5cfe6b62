use std::collections::HashSet;

use fastrand::Rng;
use lfs_net::{Counts, Marking, Net, NetBuilder, Sequence, Stop, Trace, TransitionId, replay};

use super::{net, options, random_net, spell, successors};
use crate::{Reading, read_trace};

/// The net, with the transitions whose index is `silent` made so.
fn with_silent(net: &Net, mut silent: impl FnMut(usize) -> bool) -> Net {
    let mut builder = NetBuilder::new();
    for place in net.places() {
        builder.add_place(net.node(place).clone(), net.initial_marking()[place]);
        builder.set_capacity(place, net.capacity(place));
    }
    for transition in net.transitions() {
        builder.add_transition(net.node(transition).clone().silent(silent(transition.index())));
    }
    net.arcs().for_each(|arc| builder.add_arc(arc.kind, arc.place, arc.transition, arc.weight));
    builder.build().unwrap()
}

fn trace_of(steps: &[usize]) -> Trace {
    let mut trace = Trace::from(steps.iter().copied().map(TransitionId::new).collect::<Sequence>());
    trace.omits_silent = true;
    trace
}

fn fits(trace: &Trace, step: TransitionId, transition: TransitionId) -> bool {
    trace.choices.get(&step).map_or(step == transition, |choices| choices.contains(&transition))
}

/// The most steps that any reading gets through, and whether one fires them all with `counts`; none if there are too
/// many states.
fn brute_force(net: &Net, trace: &Trace, counts: Option<&Counts>) -> Option<(usize, bool)> {
    let steps: Vec<_> = trace.sequence.firings().collect();
    let first: (usize, Marking, Option<Counts>) = (0, net.initial_marking().clone(), counts.cloned());
    let (mut seen, mut open) = (HashSet::from([first.clone()]), vec![first]);
    while let Some((read, marking, left)) = open.pop() {
        for (transition, next) in successors(net, &marking) {
            let is_step = steps.get(read).is_some_and(|&step| fits(trace, step, transition));
            if (is_step || net.node(transition).is_silent()) && left.as_ref().is_none_or(|left| left[transition] > 0) {
                let mut state = (read + usize::from(is_step), next, left.clone());
                state.2.iter_mut().for_each(|left| left[transition] -= 1);
                open.extend(seen.insert(state.clone()).then_some(state));
            }
        }
        if seen.len() > 300 {
            return None;
        }
    }
    let is_legal =
        seen.iter().any(|(read, _, left)| *read == steps.len() && left.as_ref().is_none_or(|left| left.total() == 0));
    Some((seen.iter().map(|state| state.0).max()?, is_legal))
}

#[test]
fn agrees_with_brute_force() {
    let mut verdicts = [0; 2];
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let net = with_silent(&random_net(rng), |index| index > 1 && rng.bool());
        let (mut marking, mut walk) = (net.initial_marking().clone(), Sequence::new());
        for _ in 0..8 {
            let Some((transition, next)) = rng.choice(successors(&net, &marking)) else { break };
            walk.push(transition);
            marking = next;
        }
        // The first two transitions share a label.
        let visible = walk.firings().filter(|&step| !net.node(step).is_silent()).map(TransitionId::index);
        let mut steps: Vec<_> = visible.map(|step| if step == 1 { 0 } else { step }).collect();
        if rng.bool() {
            rng.shuffle(&mut steps);
            steps.push(0);
        }
        let mut trace = trace_of(&steps);
        trace.choices.insert(TransitionId::new(0), [0, 1].map(TransitionId::new).to_vec());
        let counts = rng.bool().then(|| walk.counts(&net).unwrap());
        let Some((most, is_legal)) = brute_force(&net, &trace, counts.as_ref()) else { continue };
        verdicts[usize::from(is_legal)] += 1;
        let sequence = match read_trace(&net, net.initial_marking(), &trace, counts.as_ref(), &options()) {
            Reading::Legal(sequence) if is_legal => {
                assert!(counts.is_none_or(|counts| sequence.counts(&net) == Ok(counts)), "seed {seed}");
                sequence
            }
            Reading::Illegal { steps, prefix } if !is_legal && steps == most as u64 => prefix,
            other => panic!("seed {seed}: {other:?}, but {most} steps can be read"),
        };
        assert!(replay(&net, net.initial_marking(), &sequence).is_ok(), "seed {seed}");
        let shown: Vec<_> = sequence.firings().filter(|&step| !net.node(step).is_silent()).collect();
        assert_eq!(shown.len(), most, "seed {seed}");
        assert!(trace.sequence.firings().zip(shown).all(|(step, fired)| fits(&trace, step, fired)), "seed {seed}");
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn silent_steps_without_end_leave_it_open_but_hide_no_reading() {
    let transitions = ["a1: s -> x", "a2: s -> y", "b: y n ->", "make: -> n", "try: x n !n -> y"];
    let net = with_silent(&net("s=1 x=0 y=0 n=0", &transitions), |index| index > 2);
    let (mut trace, mut options) = (trace_of(&[0, 2]), options());
    options.memory = 1 << 16;
    let read = |trace: &Trace| read_trace(&net, net.initial_marking(), trace, None, &options);
    trace.choices.insert(TransitionId::new(0), [0, 1].map(TransitionId::new).to_vec());
    assert!(matches!(read(&trace), Reading::Legal(sequence) if spell(&net, &sequence) == "a2 make b"));

    let net =
        with_silent(&super::net("n=0 goal=0", &["b: goal ->", "make: -> n", "far: 1000000*n -> goal"]), |index| {
            index > 0
        });
    assert_eq!(read_trace(&net, net.initial_marking(), &trace_of(&[0]), None, &options), Reading::Unknown(Stop::Limit));
}

#[test]
fn a_vast_repeat_is_read_only_as_far_as_it_gets() {
    let net = with_silent(&net("a=2 b=0", &["use: b ->", "move: a -> b"]), |index| index == 1);
    let mut trace = trace_of(&[0]);
    trace.sequence = trace.sequence.repeated(1 << 40);
    let reading = read_trace(&net, net.initial_marking(), &trace, None, &options());
    assert!(matches!(reading, Reading::Illegal { steps: 2, prefix } if spell(&net, &prefix) == "move use move use"));
}
