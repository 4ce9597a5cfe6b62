//! Where things are drawn.

use fastrand::Rng;
use lfs_draw::{Annotation, DotOptions, Picture, lay_out};
use lfs_net::{ArcKind, Budget, Marking, Net, NetBuilder, Node, NodeId, Point};

use crate::support::{Element, at, p, ring, t};

fn distance(a: (f64, f64), b: (f64, f64)) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

/// `a → b → c` round a corner, with one bend, in units of `unit`.
fn corner(unit: f64) -> Net {
    let mut builder = NetBuilder::new();
    builder.add_place(at("a", 0.0, 0.0), 0);
    builder.add_transition(at("b", 2.0 * unit, 0.0));
    builder.add_place(at("c", 0.0, 2.0 * unit), 0);
    builder.add_arc(ArcKind::Input, p(0), t(0), 1);
    builder.add_arc(ArcKind::Output, p(1), t(0), 1);
    builder.set_bends(ArcKind::Output, p(1), t(0), vec![Point { x: 2.0 * unit, y: 2.0 * unit }]);
    builder.build().unwrap()
}

#[test]
fn the_editors_drawing_is_kept_whatever_its_units() {
    for unit in [0.001, 40.0, 1e6] {
        let svg = Element::svg(&corner(unit), &Annotation::default());
        let [a, b, c] = ["a", "b", "c"].map(|name| svg.centre(name));
        assert!(a.1 == b.1 && a.0 == c.0 && b.0 > a.0 && c.1 > a.1);
        assert!((60.0..120.0).contains(&distance(a, b)));
        assert!(svg.path("t0 p1").contains(&(b.0, c.1)), "the bend is lost");
    }
}

/// An arc from `a` down to `c`, with `b` between them.
fn bent(corners: &[(f64, f64)]) -> Element {
    let mut builder = NetBuilder::new();
    builder.add_place(at("a", 0.0, 0.0), 0);
    builder.add_place(at("b", 0.0, 80.0), 0);
    builder.add_transition(at("c", 0.0, 160.0));
    builder.add_arc(ArcKind::Input, p(0), t(0), 1);
    builder.set_bends(ArcKind::Input, p(0), t(0), corners.iter().map(|&(x, y)| Point { x, y }).collect());
    Element::svg(&builder.build().unwrap(), &Annotation::default())
}

#[test]
fn an_arc_is_the_same_however_its_corners_are_listed() {
    let (top, side, bottom) = ((70.0, 0.0), (120.0, 80.0), (70.0, 160.0));
    let path = bent(&[top, side, bottom]).path("p0 t0");
    let with_ends = [(0.0, 160.0), bottom, side, top, (0.0, 0.0)];
    for corners in [&[bottom, side, top][..], &[side, top, bottom], &with_ends, &[(70.0, 4.0), side, bottom]] {
        assert_eq!(bent(corners).path("p0 t0"), path, "{corners:?}");
    }
}

#[test]
fn a_corner_on_another_node_does_not_hold_the_arc_there() {
    let svg = bent(&[(12.0, 80.0)]);
    let path = svg.path("p0 t0");
    assert!(path.iter().any(|point| (point.0 - svg.centre("b").0).abs() > 25.0), "{path:?}");
}

#[test]
fn dot_is_pinned_only_on_request() {
    let (net, annotation, mut options) = (corner(40.0), Annotation::default(), DotOptions::default());
    let picture = Picture::new(&net, &annotation);
    assert!(!picture.dot(&options).contains("pos="));
    options.keep_positions = true;
    assert_eq!(picture.dot(&options).matches(" pos=").count() + picture.dot(&options).matches("[pos=").count(), 5);
}

#[test]
fn an_arc_goes_round_a_node_and_keeps_apart_from_its_opposite() {
    let mut builder = NetBuilder::new();
    builder.add_place(at("from", 0.0, 0.0), 0);
    builder.add_place(at("between", 80.0, 0.0), 0);
    builder.add_transition(at("to", 160.0, 0.0));
    builder.add_arc(ArcKind::Input, p(0), t(0), 1);
    builder.add_arc(ArcKind::Input, p(1), t(0), 1);
    builder.add_arc(ArcKind::Output, p(1), t(0), 1);
    let svg = Element::svg(&builder.build().unwrap(), &Annotation::default());
    let swerve = |ends: &str| {
        svg.path(ends)
            .iter()
            .map(|point| point.1 - svg.centre("to").1)
            .max_by(|a, b| a.abs().total_cmp(&b.abs()))
            .unwrap()
    };
    assert!(swerve("p0 t0").abs() > 25.0);
    assert!((swerve("p1 t0") - swerve("t0 p1")).abs() > 15.0);
}

/// Nodes without positions, on one spot, crowded, on several pages, or at the ends of the number line.
fn random_net(rng: &mut Rng, kind: u64) -> Net {
    let mut builder = NetBuilder::new();
    let size = rng.usize(1..6);
    for index in 0..2 * size {
        let (name, [x, y]) = (format!("node {index}"), [rng.f64(), rng.f64()]);
        let node = match kind % 5 {
            0 => Node::new(&name),
            1 => at(&name, 5.0, 5.0),
            2 => at(&name, (40.0 * x).round(), (3.0 * y).round()),
            3 => at(&name, 300.0 * x, 300.0 * y).on_page(rng.u32(..3)),
            _ => at(&name, (x - 0.5) * f64::MAX, y * f64::MIN_POSITIVE),
        };
        if index < size {
            builder.add_place(node, 0);
        } else {
            builder.add_transition(node);
        }
    }
    for _ in 0..3 * size {
        let kind = [ArcKind::Input, ArcKind::Output][rng.usize(..2)];
        builder.add_arc(kind, p(rng.usize(..size)), t(rng.usize(..size)), rng.u64(1..3));
    }
    builder.build().unwrap()
}

fn nodes(net: &Net) -> impl Iterator<Item = &Node> {
    net.places().map(NodeId::from).chain(net.transitions().map(NodeId::from)).map(|id| net.node(id))
}

#[test]
fn nodes_keep_apart_and_arrowheads_touch_their_targets_from_outside() {
    for seed in 0..15 {
        let net = random_net(&mut Rng::with_seed(seed), seed);
        let svg = Element::svg(&net, &Annotation::default());
        let centres: Vec<_> = nodes(&net).map(|node| svg.centre(node.id())).collect();
        for (rank, &centre) in centres.iter().enumerate() {
            assert!(centres[..rank].iter().all(|&other| distance(centre, other) > 45.0), "seed {seed}");
        }
        assert_eq!(svg.arcs().len(), net.arcs().len());
        for arc in svg.arcs() {
            let target = arc.get("data-ends").split(' ').nth(1).unwrap();
            let centre = svg.all().into_iter().find(|it| it.get("id") == target).unwrap().numbers("transform");
            let head = arc.children[1].numbers("d");
            let gaps: Vec<_> = head.chunks(2).map(|it| distance((it[0], it[1]), (centre[0], centre[1]))).collect();
            assert!(
                (16.0..25.0).contains(&gaps[0]) && gaps[1..].iter().all(|&gap| gap > 18.0),
                "seed {seed}: {arc:?}, {centre:?}"
            );
        }
    }
}

#[test]
fn a_long_chain_is_folded_to_fit_a_screen() {
    let mut builder = NetBuilder::new();
    builder.add_place(Node::new("start"), 1);
    for index in 0..90 {
        let next = builder.add_place(Node::new(&format!("p{index}")), 0);
        let step = builder.add_transition(Node::new(&format!("t{index}")));
        builder.add_arc(ArcKind::Input, p(index), step, 1);
        builder.add_arc(ArcKind::Output, next, step, 1);
    }
    let svg = Element::svg(&builder.build().unwrap(), &Annotation::default());
    assert!(svg.numbers("width")[0] < 3.0 * svg.numbers("height")[0]);
}

#[test]
fn the_same_net_gives_the_same_bytes() {
    let (net, annotation) = (random_net(&mut Rng::with_seed(3), 0), Annotation::default());
    assert_eq!(Picture::new(&net, &annotation).html(), Picture::new(&net, &annotation).html());
}

#[test]
fn lay_out_leaves_a_drawing_alone() {
    let mut net = corner(40.0);
    assert!(!lay_out(&mut net, &Budget::unlimited()));
    assert_eq!(net.node(t(0)).position(), Some(Point { x: 80.0, y: 0.0 }));
}

#[test]
fn lay_out_gives_each_node_its_own_spot_and_changes_nothing_else() {
    let spent = Budget::unlimited();
    spent.cancel();
    for (size, budget) in [(4, Budget::unlimited()), (4, spent), (20_000, Budget::unlimited())] {
        let mut builder = ring(size);
        builder.add_arc(ArcKind::Inhibitor, p(0), t(2), 3);
        let mut net = builder.build().unwrap();
        net.set_final_marking(Some(Marking::filled(size, 1))).unwrap();
        let before = net.clone();
        assert!(lay_out(&mut net, &budget));
        let spots = nodes(&net).map(|node| node.position().unwrap()).inspect(|it| assert!(it.x > 0.0 && it.y > 0.0));
        let spots: std::collections::BTreeSet<_> = spots.map(|it| (it.x as u64, it.y as u64)).collect();
        assert_eq!(spots.len(), 2 * size);
        assert!(net.arcs().eq(before.arcs()) && net.final_marking() == before.final_marking());
    }
}
