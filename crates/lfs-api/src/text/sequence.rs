//! δ in short, for people.

use lfs_net::{Sequence, Step, TransitionId};

use super::Subject;

/// The characters that δ may take in a report: about four lines.
const ROOM: usize = 320;

/// The words of δ. Where there are too many, `…` stands for those in the middle.
pub(crate) fn in_short(subject: &Subject, sequence: &Sequence) -> Vec<String> {
    if sequence.is_empty() {
        return vec!["(empty)".to_owned()];
    }
    abridge(sequence.steps(), ROOM, &|transition| subject.name(transition))
}

type Spell<'a> = &'a dyn Fn(TransitionId) -> String;

fn abridge(steps: &[Step], room: usize, spell: Spell) -> Vec<String> {
    let fitting = |room, steps: &mut dyn Iterator<Item = &Step>| {
        steps.scan(room, |room, step| take_room(step, room, spell)).count()
    };
    let (head, tail) = match fitting(room, &mut steps.iter()) {
        all if all == steps.len() => (all, 0),
        _ => {
            let head = fitting(room * 2 / 3, &mut steps.iter()).max(1);
            (head, fitting(room / 3, &mut steps[head..].iter().rev()))
        }
    };
    // Only a first step can be too large for the room, and it is then abridged in its turn.
    let inner_room = if head == steps.len() { room } else { room * 2 / 3 };
    let mut words: Vec<_> = steps[..head].iter().flat_map(|step| spell_step(step, inner_room, spell)).collect();
    words.extend((head + tail < steps.len()).then(|| "…".to_owned()));
    words.extend(steps[steps.len() - tail..].iter().flat_map(|step| spell_step(step, room, spell)));
    words
}

/// Takes the step's characters off `room`; none if they do not fit.
fn take_room(step: &Step, room: &mut usize, spell: Spell) -> Option<()> {
    let own = match step {
        Step::Fire(transition) => spell(*transition).chars().count() + 1,
        Step::Repeat { times, body } => {
            body.steps().iter().try_for_each(|step| take_room(step, room, spell))?;
            format!("()^{times}").len()
        }
    };
    *room = room.checked_sub(own)?;
    Some(())
}

fn spell_step(step: &Step, room: usize, spell: Spell) -> Vec<String> {
    match step {
        Step::Fire(transition) => vec![spell(*transition)],
        Step::Repeat { times, body } => {
            let mut words = abridge(body.steps(), room, spell);
            words[0].insert(0, '(');
            words.last_mut().into_iter().for_each(|last| *last += &format!(")^{times}"));
            words
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn short(sequence: &Sequence, room: usize) -> String {
        abridge(sequence.steps(), room, &|transition| format!("t{}", transition.index())).join(" ")
    }

    fn run(length: usize) -> Sequence {
        (0..length).map(TransitionId::new).collect()
    }

    #[test]
    fn what_fits_is_shown_whole() {
        let mut sequence = run(1).repeated(3);
        sequence.push_repeat(1000, run(2));
        assert_eq!(short(&sequence, 30), "(t0)^3 (t0 t1)^1000");
    }

    #[test]
    fn the_middle_goes_and_the_brackets_stay() {
        assert_eq!(short(&run(10), 18), "t0 t1 t2 t3 … t8 t9");
        assert_eq!(short(&run(10).repeated(7), 18), "(t0 t1 t2 t3 … t8 t9)^7");
    }
}
