use lfs_net::ArcKind::{Inhibitor, Input, Output};
use lfs_net::{Marking, NetError, Node, PlaceId, Point, TransitionId};
use proptest::prelude::*;

use crate::nets::{cases, draft, nets};

#[test]
fn parallel_arcs_add_up_but_the_lightest_inhibitor_holds() {
    let arcs = [(Input, 0, 0, 2), (Inhibitor, 0, 0, 9), (Output, 0, 0, 0), (Input, 0, 0, 3), (Inhibitor, 0, 0, 7)];
    let net = draft(&[4], 1, &arcs).build().unwrap();
    let (place, transition, size) = (PlaceId::new(0), TransitionId::new(0), net.size());
    assert_eq!(net.inputs(transition), [(place, 5)]);
    assert_eq!(net.inhibitors(transition), [(place, 7)]);
    assert_eq!(net.outputs(transition), []);
    assert_eq!((size.arcs, size.inhibitors, size.weight_sum, size.tokens), (1, 1, 5, 4));
}

#[test]
fn weights_beyond_64_bits_are_refused() {
    let build = |extra| draft(&[0], 1, &[(Output, 0, 0, u64::MAX - 1), (Output, 0, 0, extra)]).build();
    assert!(build(1).is_ok());
    assert!(matches!(build(2), Err(NetError::WeightOverflow { place, .. }) if place == "p0"));
}

#[test]
fn markings_must_fit_the_net() {
    let mut builder = draft(&[3], 0, &[]);
    builder.set_capacity(PlaceId::new(0), Some(2));
    assert!(matches!(builder.clone().build(), Err(NetError::OverCapacity { tokens: 3, capacity: 2, .. })));
    builder.set_tokens(PlaceId::new(0), 2);
    let mut net = builder.build().unwrap();
    assert!(matches!(net.set_initial_marking(vec![3].into()), Err(NetError::OverCapacity { .. })));
    assert!(matches!(net.set_final_marking(Some(vec![0, 0].into())), Err(NetError::WrongLength { .. })));
    assert_eq!((net.initial_marking(), net.final_marking()), (&Marking::from(vec![2]), None));
}

#[test]
fn a_transition_stays_silent_in_a_derived_net() {
    let mut builder = draft(&[], 1, &[]);
    builder.add_transition(Node::new("skip").silent(true));
    let mut net = builder.build().unwrap().to_builder().build().unwrap();
    net.rearrange(|_| Point { x: 0.0, y: 0.0 });
    assert!(net.transitions().map(|transition| net.node(transition).is_silent()).eq([false, true]));
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn every_view_shows_the_same_arcs(net in nets(5, 4, (0..4u64).boxed())) {
        for kind in [Input, Output, Inhibitor] {
            let listed: Vec<_> =
                net.arcs().filter(|arc| arc.kind == kind).map(|arc| (arc.transition, arc.place, arc.weight)).collect();
            let of_transition = |t| match kind { Input => net.inputs(t), Output => net.outputs(t), _ => net.inhibitors(t) };
            let of_place = |p| match kind { Input => net.consumers(p), Output => net.producers(p), _ => net.inhibited(p) };
            let by_transition = net.transitions().flat_map(|t| of_transition(t).iter().map(move |&(p, n)| (t, p, n)));
            let mut by_place: Vec<_> =
                net.places().flat_map(|p| of_place(p).iter().map(move |&(t, n)| (t, p, n))).collect();
            by_place.sort();
            prop_assert_eq!(&by_transition.collect::<Vec<_>>(), &listed);
            prop_assert_eq!(&by_place, &listed);
        }
        prop_assert!(net.to_builder().build().unwrap().arcs().eq(net.arcs()));
    }

    #[test]
    fn the_effect_is_what_is_given_less_what_is_taken(net in nets(5, 4, (0..4u64).boxed())) {
        for t in net.transitions() {
            let mut effect: Vec<_> = net.effect(t).collect();
            effect.sort();
            let changes = net.places().map(|p| (p, i128::from(net.gives(t, p)) - i128::from(net.takes(t, p))));
            prop_assert_eq!(effect, changes.filter(|&(_, change)| change != 0).collect::<Vec<_>>());
        }
    }
}
