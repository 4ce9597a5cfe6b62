//! Best-first searches for what random runs miss: a marking that enables some transition, or crowds some place.
//! From the end of a random run, they look for what can no longer be reached.

use lfs_net::{Marking, Stop};

use super::Property::{Live, Reversible, Safe, Sound};
use super::concurrency::Concurrency;
use super::facts::Counterexample;
use super::portfolio::{Method, Turn};
use super::walk::{Policy, Walker, length_of};
use super::{Subject, Technique};
use crate::reach::is_reachable;
use crate::search::{End, Goal, Guide, Search};
use crate::system::Need;

pub(super) const FROM_START: Method = Method::new(from_start, |facts| facts.wants_firings() || facts.wants(Safe), 2, 1);
pub(super) const FROM_ENDS: Method = Method::new(from_ends, |facts| facts.wants_any(&[Live, Reversible, Sound]), 1, 1);

/// A first search may look at about so many markings.
const FIRST_MARKINGS: u64 = 200;

fn from_start(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let (system, start) = (&subject.system, subject.start.as_slice());
    let (mut walker, mut effort) = (Walker::new(subject), FIRST_MARKINGS * system.size());
    for guide in [Guide::Plan, Guide::Tokens].into_iter().cycle() {
        turn.spend(system.size())?;
        let mut nodes: Vec<usize> = (0..system.transitions() + system.places()).collect();
        turn.rng.shuffle(&mut nodes);
        for node in nodes {
            let place = node.checked_sub(system.transitions());
            let goal = match place {
                Some(place) if turn.facts.wants(Safe) && turn.facts.safe[place].is_none() => {
                    vec![Need { place, least: 2, most: u64::MAX }]
                }
                None if turn.facts.wants_firing(node) => subject.needs_of(node),
                _ => continue,
            };
            match (search(subject, start, goal, guide, effort, turn)?, place) {
                (Some(End::Found(mut way)), _) => {
                    way.extend(place.is_none().then_some(node));
                    walker.follow(way, Technique::Search, &mut turn.facts);
                    // What was hard to reach often has more of the kind behind it.
                    walker.walk(Policy::Rarest, length_of(1, subject, turn), turn)?;
                    walker.judge_end(turn)?;
                }
                (Some(End::Exhausted), Some(place)) => turn.facts.safe[place] = Some(Technique::Search),
                (Some(End::Exhausted), None) => turn.facts.dead[node] = Some(Technique::Search),
                _ => {}
            }
        }
        effort = effort.saturating_add(effort / 2);
    }
    Ok(())
}

fn from_ends(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let mut walker = Walker::new(subject);
    for round in 1_usize.. {
        walker.restart();
        let policy = if turn.rng.bool() { Policy::Uniform } else { Policy::Priorities };
        walker.walk(policy, 4 * length_of(round, subject, turn) / 5, turn)?;
        let effort = (FIRST_MARKINGS * subject.system.size()).saturating_mul(1 << round.trailing_zeros());
        let (way, end) = (walker.way.clone(), Marking::from(walker.cursor.marking().to_vec()));
        for (property, home) in [(Reversible, Some(subject.start)), (Sound, subject.finish)] {
            if let Some(home) = home.filter(|_| turn.facts.wants(property))
                && is_reachable(subject.net, &end, home, &turn.delegate(effort)?) == Some(false)
            {
                turn.facts.refute(property, Counterexample::after(&way, Technique::Search));
            }
        }
        if turn.facts.wants(Live) {
            walker.walk(Policy::Rarest, 4 * length_of(round, subject, turn) / 5, turn)?;
            let mut has_fired = vec![false; subject.system.transitions()];
            walker.way[way.len()..].iter().for_each(|&transition| has_fired[transition] = true);
            let suspects: Vec<usize> = (0..has_fired.len()).filter(|&transition| !has_fired[transition]).collect();
            find_starved(subject, &way, end.as_slice(), &suspects, effort, turn)?;
        }
    }
    Ok(())
}

/// Tries to show that some of the `suspects` never fire after `way`, which leads to `end`.
fn find_starved(
    subject: &Subject<'_>,
    way: &[usize],
    end: &[u64],
    suspects: &[usize],
    effort: u64,
    turn: &mut Turn,
) -> Result<(), Stop> {
    let Some(&suspect) = turn.rng.choice(suspects) else { return Ok(()) };
    if let Some(pairs) = Concurrency::new(&subject.system, end, &turn.facts.allowed(), turn)? {
        let dead = suspects.iter().copied().filter(|&transition| !pairs.fires[transition]).collect();
        turn.facts.starvation(way, dead, Technique::Concurrency);
    }
    if search(subject, end, subject.needs_of(suspect), Guide::Plan, effort, turn)? == Some(End::Exhausted) {
        turn.facts.starvation(way, vec![suspect], Technique::Search);
    }
    Ok(())
}

/// Searches from `start`, which is reachable, with so much `effort`.
fn search(
    subject: &Subject<'_>,
    start: &[u64],
    mut needs: Vec<Need>,
    guide: Guide,
    effort: u64,
    turn: &mut Turn,
) -> Result<Option<End>, Stop> {
    turn.spend(subject.system.size())?;
    turn.rng.shuffle(&mut needs);
    let allowed = turn.facts.allowed();
    let goal = Goal { system: &subject.system, allowed: &allowed, start, needs };
    let mut search = Search::new(goal, guide, turn.memory, turn.rng.u64(..));
    let last = turn.meter.spent().saturating_add(effort);
    while turn.meter.spent() < last {
        if let Some(end) = search.run(&mut turn.meter, turn.until.min(last))? {
            return Ok(Some(end));
        }
        turn.spend(0)?;
    }
    Ok(None)
}
