//! Every method against brute force, on small nets with weights, self-loops, inhibitors and capacities.

use lfs_net::{ArcKind, Net, NetBuilder, Node, PlaceId, TransitionId};
use lfs_solve::{Method, SolveError, Verdict};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::brute_force::{cut_down, longest, orders};
use crate::certificates::check;
use crate::{options, solve};

const METHODS: [Method; 6] =
    [Method::Auto, Method::Search, Method::Ywlfs, Method::Persistent, Method::ConflictFree, Method::StateMachine];

#[derive(Clone, Debug)]
struct Case {
    /// Tokens, and the room above them if the place has a capacity.
    places: Vec<(u64, Option<u64>)>,
    counts: Vec<u64>,
    arcs: Vec<(ArcKind, usize, usize, u64)>,
    /// Tops up the tokens and capacities until the state equation holds, so that the order decides.
    balanced: bool,
}

impl Case {
    /// `mirrored` numbers the places and transitions the other way round.
    fn build(&self, mirrored: bool) -> (Net, Vec<u64>) {
        let rank = |index: usize, len: usize| if mirrored { len - 1 - index % len } else { index % len };
        let (places, transitions) = (self.places.len(), self.counts.len());
        let (mut builder, mut change) = (NetBuilder::new(), vec![0; places]);
        (0..places).for_each(|place| _ = builder.add_place(Node::new(&format!("p{place}")), 0));
        (0..transitions).for_each(|transition| _ = builder.add_transition(Node::new(&format!("t{transition}"))));
        for &(kind, place, transition, weight) in &self.arcs {
            builder.add_arc(
                kind,
                PlaceId::new(rank(place, places)),
                TransitionId::new(rank(transition, transitions)),
                weight,
            );
            let sign = i64::from(kind == ArcKind::Output) - i64::from(kind == ArcKind::Input);
            change[place % places] +=
                sign * i64::from(self.balanced) * (weight * self.counts[transition % transitions]) as i64;
        }
        for (place, (&(tokens, room), change)) in self.places.iter().zip(change).enumerate() {
            let (place, tokens) = (PlaceId::new(rank(place, places)), tokens.max((-change).max(0) as u64));
            builder.set_tokens(place, tokens);
            builder.set_capacity(place, room.map(|room| tokens + room.max(change.max(0) as u64)));
        }
        (builder.build().unwrap(), (0..transitions).map(|index| self.counts[rank(index, transitions)]).collect())
    }
}

fn cases() -> impl Strategy<Value = Case> {
    let kind = prop_oneof![5 => Just(ArcKind::Input), 5 => Just(ArcKind::Output), 1 => Just(ArcKind::Inhibitor)];
    let places = prop::collection::vec((0..3_u64, prop::option::weighted(0.25, 0..3_u64)), 1..6);
    let arcs = prop::collection::vec((kind, 0..60_usize, 0..60_usize, prop_oneof![3 => Just(1), 1 => 2..4_u64]), 0..16);
    (places, prop::collection::vec(0..4_u64, 1..7), arcs, prop::bool::weighted(0.85))
        .prop_map(|(places, counts, arcs, balanced)| Case { places, counts, arcs, balanced })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1993), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_order_is_listed_once(case in cases(), single_round in prop::bool::weighted(0.25)) {
        let (net, counts) = case.build(false);
        let options = options(Method::Auto, |options| options.single_round = single_round);
        let first = solve(&net, &counts, &options).unwrap();
        if first.verdict == Verdict::Found && counts.iter().sum::<u64>() <= 7 {
            let listed = lfs_solve::orders(&net, net.initial_marking(), &first.sequence, usize::MAX, &options).unwrap();
            let mut spelled: Vec<Vec<_>> = listed.sequences.iter().map(|order| order.firings().collect()).collect();
            spelled.sort();
            prop_assert!(listed.is_complete);
            prop_assert_eq!(spelled, Vec::from_iter(orders(&net, net.initial_marking(), &counts, single_round)));
        }
    }

    #[test]
    fn every_method_agrees_with_brute_force(case in cases(), single_round in prop::bool::weighted(0.25)) {
        let (net, counts) = case.build(false);
        let (most, total) = (longest(&net, &counts, single_round), u128::from(counts.iter().sum::<u64>()));
        for method in METHODS {
            let complete = matches!(method, Method::Auto | Method::Search);
            let options = options(method, |options| (options.single_round, options.certify) = (single_round, true));
            let solution = match solve(&net, &counts, &options) {
                Err(SolveError::NotApplicable { .. }) if !complete => continue,
                answer => answer.unwrap(),
            };
            prop_assert_eq!(solution.sequence.length() + solution.remaining.total(), total);
            prop_assert!(!solution.proved_longest || solution.sequence.length() == most, "{:?}", method);
            prop_assert!(solution.proved_longest || !complete);
            match solution.verdict {
                Verdict::Found => prop_assert_eq!(most, total),
                Verdict::Unknown(_) => prop_assert_eq!(method, Method::Ywlfs),
                Verdict::Impossible(reason) => {
                    prop_assert!(longest(&cut_down(&net, &reason.places), &counts, single_round) < total, "{:?}", method);
                    let checked = check(&net, &counts, single_round, &solution.certificate.unwrap());
                    prop_assert!(checked.is_ok(), "{:?}: {:?}", method, checked);
                }
            }
        }
    }

    #[test]
    fn reordering_the_nodes_keeps_the_verdict_and_the_longest_length(case in cases()) {
        let [plain, mirrored] = [false, true].map(|mirrored| {
            let (net, counts) = case.build(mirrored);
            let solution = solve(&net, &counts, &options(Method::Auto, |_| {})).unwrap();
            (solution.verdict == Verdict::Found, solution.sequence.length())
        });
        prop_assert_eq!(plain, mirrored);
    }

    /// A sequence is only returned once the checker has accepted it, so any answer at all is a legal one.
    #[test]
    fn vast_counts_keep_a_found_verdict_where_the_marking_returns(case in cases()) {
        let (net, counts) = case.build(false);
        let limited = options(Method::Auto, |options| (options.effort, options.certify) = (Some(1 << 23), true));
        let once = solve(&net, &counts, &limited).unwrap();
        let returns = lfs_net::replay(&net, net.initial_marking(), &once.sequence).as_ref() == Ok(net.initial_marking());
        let vast: Vec<_> = counts.iter().map(|count| count * 1_000_000_000_000).collect();
        let solution = solve(&net, &vast, &limited).unwrap();
        prop_assert!(solution.verdict == Verdict::Found || !(once.verdict == Verdict::Found && returns));
        prop_assert_eq!(matches!(solution.verdict, Verdict::Impossible(_)), solution.certificate.is_some());
        prop_assert!(solution.certificate.is_none_or(|certificate| check(&net, &vast, false, &certificate).is_ok()));
    }
}
