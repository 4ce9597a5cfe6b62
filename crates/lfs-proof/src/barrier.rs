//! The two steps that refute X at once, however large its counts are.

use crate::instance::Instance;
use crate::words::{self, Words};
use crate::{Fault, Shown, require};

/// `overdrawn PLACE`: the place ends below zero.
pub(crate) fn overdrawn(instance: &Instance, words: &mut Words) -> Result<Shown, Fault> {
    let place = instance.place(words.expect("a place")?)?;
    let changes =
        instance.at_place[place].iter().map(|link| link.change() * i128::from(instance.counts[link.transition]));
    let end = instance.tokens[place] + changes.sum::<i128>();
    require(end < 0, || format!("place {} ends with {end} tokens", place + 1))?;
    Ok(Shown::NoOrder)
}

/// `barrier FIRING@PLACE…`: none of these firings can be the first of them, as it would lack tokens on its place.
pub(crate) fn barrier(instance: &Instance, words: &mut Words) -> Result<Shown, Fault> {
    let (mut members, mut most_fired) = (Vec::new(), instance.counts.clone());
    for word in words {
        let (firing, place) = words::split(word, '@')?;
        let (firing, place) = (instance.firing(firing)?, instance.place(place)?);
        most_fired[firing.transition] = most_fired[firing.transition].min(firing.rank - 1);
        members.push((word, firing, place));
    }
    require(!members.is_empty(), || "the barrier is empty".into())?;

    let mut supply = instance.tokens.clone();
    for link in instance.at_place.iter().flatten() {
        supply[link.place] += link.change().max(0) * i128::from(most_fired[link.transition]);
    }
    for (word, firing, place) in members {
        let own_losses = instance.link(firing.transition, place).change().min(0) * i128::from(firing.rank - 1);
        let most = supply[place] + own_losses;
        require(instance.lacks(firing.transition, place, most), || {
            format!("{word} may find {most} tokens, enough to fire")
        })?;
    }
    Ok(Shown::NoOrder)
}
