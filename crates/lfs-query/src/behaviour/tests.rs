//! Each method, alone, against whole state spaces that are worked out by the plain firing rule.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use lfs_net::{ArcKind, Marking, Net, NetBuilder, Node, PlaceId, Sequence, TransitionId, replay};
use lfs_solve::Options;

use super::Property::{Bounded, DeadlockFree, Live, QuasiLive, Reversible, Safe, Sound, StopsOnlyAtEnd};
use super::*;
use crate::tests::{markings, net, options, random_net, spell, successors};

/// A whole state space, nearest marking first.
struct Graph<'a> {
    net: &'a Net,
    markings: Vec<Marking>,
    edges: Vec<Vec<(TransitionId, usize)>>,
    depths: Vec<usize>,
}

impl<'a> Graph<'a> {
    fn of(net: &'a Net) -> Option<Self> {
        let (markings, true) = markings(net) else { return None };
        let numbers: HashMap<&Marking, usize> = markings.iter().zip(0..).collect();
        let edges_of = |marking| successors(net, marking).iter().map(|(t, next)| (*t, numbers[next])).collect();
        let edges: Vec<Vec<_>> = markings.iter().map(edges_of).collect();
        let mut depths = vec![usize::MAX; markings.len()];
        depths[0] = 0;
        for from in 0..edges.len() {
            edges[from].iter().for_each(|&(_, to)| depths[to] = depths[to].min(depths[from] + 1));
        }
        Some(Self { net, markings, edges, depths })
    }

    fn future(&self, from: usize) -> BTreeSet<usize> {
        let (mut seen, mut open) = (BTreeSet::from([from]), vec![from]);
        while let Some(next) = open.pop() {
            open.extend(self.edges[next].iter().map(|edge| edge.1).filter(|&to| seen.insert(to)));
        }
        seen
    }

    fn dead(&self, from: usize) -> Vec<TransitionId> {
        let fired: BTreeSet<_> = self.future(from).iter().flat_map(|&at| &self.edges[at]).map(|edge| edge.0).collect();
        self.net.transitions().filter(|transition| !fired.contains(transition)).collect()
    }

    /// Whether the marking numbered `at` shows that `property` fails.
    fn refutes(&self, property: Property, at: usize, end: Option<&Marking>) -> bool {
        match property {
            DeadlockFree => self.edges[at].is_empty(),
            StopsOnlyAtEnd => self.edges[at].is_empty() && end != Some(&self.markings[at]),
            QuasiLive => at == 0 && !self.dead(0).is_empty(),
            Live => !self.dead(at).is_empty(),
            Reversible => !self.future(at).contains(&0),
            Safe => self.markings[at].as_slice().iter().any(|&tokens| tokens > 1),
            Bounded => false,
            Sound => !self.future(at).iter().any(|&later| end == Some(&self.markings[later])),
        }
    }

    /// Checks all that `behaviour` claims, and with `is_shortest` that no witness could be shorter.
    fn check(&self, behaviour: &Behaviour, is_shortest: bool) {
        for (property, finding) in behaviour.findings.iter().filter(|(_, finding)| finding.holds().is_some()) {
            let (property, end) = (*property, behaviour.end.as_ref());
            let nearest = (0..self.markings.len()).find(|&at| self.refutes(property, at, end));
            let holds = nearest.is_none() && (property != Sound || self.dead(0).is_empty());
            assert_eq!(finding.holds(), Some(holds), "{property:?}: {finding:?}");
            let Finding::Fails(_, witness) = finding else { continue };
            let at = self.markings.iter().position(|marking| *marking == witness.marking).unwrap();
            assert!(witness.transitions.iter().all(|transition| self.dead(at).contains(transition)));
            match &witness.sequence {
                None => assert!(at == 0 && !witness.transitions.is_empty()),
                Some(sequence) => {
                    assert!(self.refutes(property, at, end), "{property:?}: {finding:?}");
                    assert!(!is_shortest || sequence.length() == self.depths[nearest.unwrap()] as u128);
                }
            }
        }
        if let Some(census) = &behaviour.census {
            let bound = |place| self.markings.iter().map(|marking| marking[place]).max().unwrap();
            assert_eq!(census.markings, self.markings.len().to_string());
            assert_eq!(census.bounds, self.net.places().map(bound).collect());
        }
    }
}

/// Some cycles of places with a token or two each, and transitions that move on one cycle or on two at once. Such nets
/// are often live, and have enough concurrency for stubborn sets to leave something out.
fn random_processes(rng: &mut Rng) -> Net {
    let (mut builder, processes, states) = (NetBuilder::new(), rng.usize(2..=4), rng.usize(2..=3));
    for index in 0..processes * states {
        let tokens = if index % states == 0 { 1 + u64::from(rng.u8(..6) == 0) } else { 0 };
        builder.add_place(Node::new(&format!("p{index}")), tokens);
    }
    for index in 0..processes * states + rng.usize(..3) {
        let transition = builder.add_transition(Node::new(&format!("t{index}")));
        let (process, from) = (index / states % processes, index % states);
        let to = if index < processes * states { (from + 1) % states } else { rng.usize(..states) };
        let (other, left, entered) = (rng.usize(..processes), rng.usize(..states), rng.usize(..states));
        let mut arcs = vec![(ArcKind::Input, process, from), (ArcKind::Output, process, to)];
        match rng.u8(..10) {
            0..2 if other != process => arcs.extend([(ArcKind::Input, other, left), (ArcKind::Output, other, entered)]),
            2 if other != process => arcs.push((ArcKind::Inhibitor, other, left)),
            _ => {}
        }
        for (kind, process, state) in arcs {
            builder.add_arc(kind, PlaceId::new(process * states + state), transition, 1);
        }
    }
    builder.build().unwrap()
}

/// Nested sequences, choices, forks and loops, half the time with a stray arc.
fn random_workflow(rng: &mut Rng) -> Net {
    let (mut steps, mut gaps, mut places) = (vec![(vec![0], vec![2]), (vec![3], vec![1])], vec![(2, 3)], 4);
    for _ in 0..rng.usize(1..6) {
        let ((from, to), [a, b, c, d]) = (gaps.swap_remove(rng.usize(..gaps.len())), [0, 1, 2, 3].map(|n| places + n));
        let (added, new) = match rng.u8(..4) {
            0 => (1, vec![(from, a), (a, to)]),
            1 => (0, vec![(from, to); 2]),
            2 => (2, vec![(from, a), (a, b), (b, a), (b, to)]),
            _ => {
                steps.extend([(vec![from], vec![a, c]), (vec![b, d], vec![to])]);
                (4, vec![(a, b), (c, d)])
            }
        };
        places += added;
        gaps.extend(new);
    }
    steps.extend(gaps.into_iter().map(|(from, to)| (vec![from], vec![to])));
    let stray = rng.usize(2..steps.len());
    match rng.u8(..4) {
        0 => steps[stray].0.push(rng.usize(2..places)),
        1 => steps[stray].1.push(rng.usize(2..places)),
        _ => {}
    }
    let mut builder = NetBuilder::new();
    (0..places).for_each(|index| _ = builder.add_place(Node::new(&format!("p{index}")), (index == 0).into()));
    for (index, (inputs, outputs)) in steps.into_iter().enumerate() {
        let transition = builder.add_transition(Node::new(&format!("t{index}")));
        inputs.into_iter().for_each(|place| builder.add_arc(ArcKind::Input, PlaceId::new(place), transition, 1));
        outputs.into_iter().for_each(|place| builder.add_arc(ArcKind::Output, PlaceId::new(place), transition, 1));
    }
    builder.build().unwrap()
}

/// Runs `method` on seeded nets, and checks that it proves and refutes each of these properties now and then.
fn check_alone(method: Method, effort: u64, proves: &[Property], refutes: &[Property]) {
    let (mut options, mut seen) = (Options::default(), HashMap::<_, usize>::new());
    options.effort = Some(effort);
    for seed in 0..240 {
        let mut net = [random_net, random_processes, random_workflow][seed as usize % 3](&mut Rng::with_seed(seed));
        let Some(last) = Graph::of(&net).and_then(|mut graph| graph.markings.pop()) else { continue };
        if Workflow::of(&net).is_none_or(|workflow| workflow.start() != *net.initial_marking()) {
            net.set_final_marking(Some(last)).unwrap();
        }
        let asked = &Property::ALL[..Property::ALL.len() - usize::from(net.final_marking().is_some())];
        println!("seed {seed}");
        let behaviour = decide(&net, net.initial_marking(), asked, &[method], &options).unwrap();
        let is_complete = proves.len() == Property::ALL.len();
        Graph::of(&net).unwrap().check(&behaviour, is_complete && effort == u64::MAX);
        for (property, finding) in behaviour.findings {
            assert!(!is_complete || finding.holds().is_some(), "{property:?} is open");
            *seen.entry((property, finding.holds())).or_default() += 1;
        }
    }
    let expected = proves.iter().map(|&one| (one, Some(true))).chain(refutes.iter().map(|&one| (one, Some(false))));
    expected.for_each(|outcome| assert!(seen.get(&outcome).is_some_and(|&times| times >= 3), "{outcome:?} is rare"));
}

const REFUTABLE: &[Property] = &[DeadlockFree, StopsOnlyAtEnd, QuasiLive, Live, Reversible, Safe, Sound];

#[test]
fn enumeration_decides_all_with_the_shortest_witnesses() {
    check_alone(enumerate::METHOD, u64::MAX, Property::ALL, REFUTABLE);
}

#[test]
fn decision_diagrams_decide_all() {
    check_alone(symbolic::METHOD, 1 << 30, Property::ALL, REFUTABLE);
}

#[test]
fn stubborn_sets_keep_all_but_the_bounds() {
    let kept = [DeadlockFree, StopsOnlyAtEnd, QuasiLive, Live, Reversible, Sound];
    check_alone(reduced::METHOD, 1 << 24, &kept, &kept);
}

#[test]
fn walks_refute_only_what_fails() {
    check_alone(walk::METHOD, 20_000, &[QuasiLive], &[DeadlockFree, StopsOnlyAtEnd, Live, Reversible, Safe, Sound]);
}

#[test]
fn searches_from_the_start_find_firings_and_crowded_places() {
    check_alone(directed::FROM_START, 100_000, &[QuasiLive, Safe], &[QuasiLive, Safe]);
}

#[test]
fn searches_from_the_ends_of_runs_refute_only_what_fails() {
    check_alone(directed::FROM_ENDS, 60_000, &[], &[Live, Reversible, Sound]);
}

#[test]
fn structure_bounds_places_and_finds_dead_transitions() {
    check_alone(structure::METHOD, 1 << 22, &[Safe, Bounded], &[QuasiLive]);
}

#[test]
fn the_abstraction_rules_out_deadlocks_or_leads_to_one() {
    check_alone(deadlock::METHOD, 1 << 22, &[DeadlockFree, StopsOnlyAtEnd], &[DeadlockFree, StopsOnlyAtEnd]);
}

#[test]
fn terminating_transitions_lead_home() {
    // Soundness also needs every transition to fire, which this method leaves to others.
    let run = |subject: &Subject<'_>, turn: &mut portfolio::Turn| {
        let dead = Graph::of(subject.net).unwrap().dead(0);
        let firing = subject.net.transitions().filter(|transition| !dead.contains(transition));
        firing.for_each(|transition| turn.facts.fired(transition.index(), Technique::Walk));
        (homing::METHOD.run)(subject, turn)
    };
    check_alone(Method { run, ..homing::METHOD }, 1 << 22, &[Reversible, Live, Sound], &[]);
}

fn examine(net: &Net) -> Behaviour {
    behaviour(net, net.initial_marking(), Property::ALL, &options()).unwrap()
}

fn witness(behaviour: &Behaviour, property: Property) -> &Witness {
    match behaviour.get(property) {
        Some(Finding::Fails(_, witness)) => witness,
        other => panic!("{property:?} is {other:?}"),
    }
}

#[test]
fn a_loop_that_raises_a_place_can_really_repeat_and_the_proof_of_bounds_never_meets_one() {
    let (mut options, mut unbounded) = (options(), 0);
    options.effort = Some(100_000);
    for seed in 0..150 {
        let net = random_net(&mut Rng::with_seed(seed));
        let bounded = |method| decide(&net, net.initial_marking(), &[Bounded], &[method], &options).unwrap();
        for found in [enumerate::METHOD, walk::METHOD].map(bounded) {
            let Some(Finding::Fails(_, witness)) = found.get(Bounded) else { continue };
            let often: Sequence = witness.repeated.clone().unwrap().repeated(1 << 40);
            assert!(replay(&net, &witness.marking, &often).unwrap()[witness.places[0]] >= 1 << 40);
            assert_ne!(bounded(structure::METHOD).findings[0].1.holds(), Some(true), "seed {seed}");
            unbounded += 1;
        }
    }
    assert!(unbounded > 50);
}

#[test]
fn an_inhibitor_or_a_capacity_bounds_what_seems_to_grow() {
    for net in [net("a=0", &["t: !9*a -> a"]), net("a=0/9", &["t: -> a"])] {
        assert_eq!(examine(&net).census.unwrap().markings, "10");
    }
}

#[test]
fn an_unbounded_net_can_still_be_proved_live_and_reversible() {
    let net = net("idle=1 busy=0 stock=0", &["start: idle -> busy", "make: busy -> idle stock", "sell: stock ->"]);
    let behaviour = examine(&net);
    assert_eq!(spell(&net, witness(&behaviour, Bounded).repeated.as_ref().unwrap()), "start make");
    assert_eq!([DeadlockFree, Live, Reversible].map(|one| behaviour.get(one).unwrap().holds()), [Some(true); 3]);
}

#[test]
fn soundness_starts_from_one_token_whatever_the_marking() {
    let steps = ["split: i -> a b", "left: a -> o", "right: b -> o"];
    for tokens in ["i=0 a=0 b=0 o=0", "i=3 a=0 b=0 o=0"] {
        let net = net(tokens, &steps);
        let behaviour = examine(&net);
        assert_eq!(witness(&behaviour, Sound).start.as_slice(), [1, 0, 0, 0]);
    }
    assert_eq!(examine(&net("i=0 o=0", &["t: i -> o"])).get(Sound).unwrap().holds(), Some(true));
}

#[test]
fn nets_without_places_or_transitions_keep_to_the_definitions() {
    let verdicts =
        |net: Net| [DeadlockFree, QuasiLive, Live, Reversible].map(|one| examine(&net).get(one).unwrap().holds());
    assert_eq!(verdicts(net("", &[])), [false, true, true, true].map(Some));
    assert_eq!(verdicts(net("a=1", &[])), [false, true, true, true].map(Some));
    assert_eq!(verdicts(net("", &["t: ->"])), [Some(true); 4]);
}

#[test]
fn tokens_beyond_64_bits_leave_open_what_they_hide() {
    let net = net(&format!("a={} b=1", u64::MAX), &["t: b -> a"]);
    let behaviour = examine(&net);
    assert_eq!(behaviour.get(DeadlockFree).unwrap().holds(), None);
    assert_eq!(behaviour.get(Reversible).unwrap().holds(), None);
    assert!(behaviour.census.is_none());
}

#[test]
fn vast_state_spaces_are_counted_and_the_answer_is_the_same_on_any_number_of_threads() {
    let places: String = (0..70).map(|n| format!("off{n}=1 on{n}=0 ")).collect();
    let steps: Vec<String> =
        (0..70).flat_map(|n| [format!("u{n}: off{n} -> on{n}"), format!("d{n}: on{n} -> off{n}")]).collect();
    let net = net(&places, &steps.iter().map(String::as_str).collect::<Vec<_>>());
    let [alone, together] = [1, 3].map(|threads| {
        let mut options = Options::default();
        options.threads = threads;
        behaviour(&net, net.initial_marking(), Property::ALL, &options).unwrap()
    });
    assert_eq!(alone, together);
    assert_eq!(alone.census.unwrap().markings, (1_u128 << 70).to_string());
    assert!(alone.findings.iter().all(|(_, finding)| finding.holds() == Some(true)));
}
