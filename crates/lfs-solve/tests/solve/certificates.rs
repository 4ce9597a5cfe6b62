//! Each "no" has a certificate that the checker accepts, and nothing is accepted for an instance that has an order.

use fastrand::Rng;
use lfs_net::{ArcKind, Budget, Counts, Net, PlaceId, TransitionId};
use lfs_proof::Rejection;
use lfs_solve::{Method, STRATEGIES, Solution, Verdict};

use crate::{Arcs, builder, net, options, plain, solve};

pub(crate) fn check(net: &Net, counts: &[u64], single_round: bool, certificate: &str) -> Result<usize, Rejection> {
    let counts = Counts::from(counts.to_vec());
    lfs_proof::check(net, net.initial_marking(), &counts, single_round, certificate, &Budget::unlimited())
}

/// Tokens that run in weighted circuits, so few that about half of the instances have no order.
fn crowded(rng: &mut Rng) -> (Net, Vec<u64>) {
    let (places, transitions, rounds) = (rng.usize(4..10), rng.usize(5..9), rng.u64(1..3));
    let mut arcs = vec![Arcs::default(); transitions];
    for _ in 0..rng.usize(4..11) {
        let (stops, weight): (Vec<_>, _) = ((0..rng.usize(2..5)).map(|_| rng.usize(..places)).collect(), rng.u64(1..3));
        for (&from, &to) in stops.iter().zip(stops.iter().cycle().skip(1)) {
            let (inputs, outputs) = &mut arcs[rng.usize(..transitions)];
            inputs.push((from, weight));
            outputs.push((to, weight));
        }
    }
    let tokens: Vec<_> = (0..places).map(|_| rng.u64(0..4)).collect();
    let mut builder = builder(&tokens, &arcs);
    let place = PlaceId::new(rng.usize(..places));
    match rng.u8(..4) {
        0 => builder.set_capacity(place, Some(tokens[place.index()] + 1)),
        1 => builder.add_arc(ArcKind::Inhibitor, place, TransitionId::new(0), rng.u64(1..3)),
        _ => {}
    }
    (builder.build().unwrap(), vec![rounds; transitions])
}

fn solve_by(strategy: &str, net: &Net, counts: &[u64], single_round: bool) -> Solution {
    let options = options(Method::Search, |options| {
        options.without = STRATEGIES.iter().filter(|&&name| name != strategy).map(|&name| name.into()).collect();
        (options.certify, options.single_round) = (true, single_round);
    });
    solve(net, counts, &options).unwrap()
}

/// With tokens added until X has an order, if a few are enough.
fn nearest_solvable(net: &Net, counts: &[u64], rng: &mut Rng) -> Option<Net> {
    let mut richer = net.clone();
    (0..12).find_map(|_| {
        let mut marking = richer.initial_marking().clone();
        marking[rng.choice(net.places()).unwrap()] += 1;
        richer.set_initial_marking(marking).ok()?;
        (solve_by("backtracking", &richer, counts, false).verdict == Verdict::Found).then(|| richer.clone())
    })
}

/// Changes a digit, or drops, doubles or moves a word or a line.
fn damaged(certificate: &str, rng: &mut Rng) -> String {
    let separator = ["\n", " ", ""][rng.usize(..3)];
    let mut pieces: Vec<_> = certificate.split(separator).map(String::from).collect();
    let (one, other) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
    match rng.u8(..3) {
        _ if separator.is_empty() => {
            let digit = pieces[one..].iter_mut().find(|piece| piece.parse::<u8>().is_ok());
            digit.into_iter().for_each(|digit| *digit = rng.digit(10).into());
        }
        0 => drop(pieces.remove(one)),
        1 => pieces.insert(one, pieces[other].clone()),
        _ => pieces.swap(one, other),
    }
    pieces.join(separator)
}

#[test]
fn the_complete_strategies_agree_and_certify_each_no() {
    let (mut rng, mut steps) = (Rng::with_seed(1), String::new());
    for round in 0..400 {
        let ((net, counts), single_round) = (crowded(&mut rng), round % 5 == 0);
        let solutions = ["backtracking", "reverse", "learning"].map(|name| solve_by(name, &net, &counts, single_round));
        for solution in &solutions {
            assert_eq!(solution.verdict == Verdict::Found, solutions[0].verdict == Verdict::Found, "{net:?}");
            assert_eq!(solution.verdict == Verdict::Found, solution.certificate.is_none(), "{net:?}");
            if let Some(certificate) = &solution.certificate {
                check(&net, &counts, single_round, certificate)
                    .unwrap_or_else(|fault| panic!("{fault}\n{certificate}"));
                steps += certificate;
            }
        }
    }
    for kind in ["barrier", "clause", "pair", "dead", "forget", "backwards", "room", "single-round"] {
        assert!(steps.lines().filter(|line| line.starts_with(kind)).count() > 2, "too few lines are {kind}");
    }
}

/// Lines that fail are struck out one by one, as a forger would.
#[test]
fn no_forgery_is_accepted() {
    let (mut rng, mut forgeries) = (Rng::with_seed(2), 0);
    for round in 0..400 {
        let (net, counts) = crowded(&mut rng);
        let strategy = ["backtracking", "reverse", "learning"][round % 3];
        let Some(certificate) = solve_by(strategy, &net, &counts, false).certificate else { continue };
        let Some(richer) = nearest_solvable(&net, &counts, &mut rng) else { continue };
        let mut forgery = certificate.clone();
        for _ in 0..30 {
            let rejection = check(&richer, &counts, false, &forgery).expect_err(&forgery);
            let others = (1..).zip(forgery.lines()).filter(|&(line, _)| line != rejection.line);
            forgery = match rng.u8(..4) {
                0 => damaged(&certificate, &mut rng),
                1 => damaged(&forgery, &mut rng),
                _ => others.map(|(_, text)| format!("{text}\n")).collect(),
            };
            forgeries += 1;
        }
    }
    assert!(forgeries > 2000, "{forgeries}");
}

#[test]
fn vast_counts_have_short_certificates() {
    const MANY: u64 = 1_000_000_000_000;
    // t3 needs the token that t1 and t2 pass round, and what t2 has made of all its turns and one more.
    let arcs = [plain(&[0], &[1]), plain(&[1], &[0, 2]), (vec![(2, MANY + 1)], vec![(3, 1)]), plain(&[3], &[2])];
    let (net, counts) = (net(&[1, 0, 0, 0], &arcs), [MANY, MANY, 1, 1]);
    for method in [Method::Auto, Method::Search, Method::Persistent] {
        let certificate = solve(&net, &counts, &options(method, |options| options.certify = true)).unwrap().certificate;
        assert_eq!(check(&net, &counts, false, &certificate.unwrap()), Ok(1));
    }
}

#[test]
fn a_single_round_certificate_says_nothing_of_other_orders() {
    let net = net(&[1, 0], &[plain(&[0], &[1]), plain(&[1], &[0])]);
    let options = options(Method::Auto, |options| (options.certify, options.single_round) = (true, true));
    let certificate = solve(&net, &[2, 2], &options).unwrap().certificate.unwrap();
    assert_eq!(check(&net, &[2, 2], true, &certificate), Ok(1));
    assert_eq!(check(&net, &[2, 2], false, &certificate).unwrap_err().line, 2);
}
