//! Unfolds a model that has been read: over all its colours if that can be done, and else over those that occur.

use foldhash::HashMap;
use lfs_unfold::{Cause, ColouredNet, Site, UnfoldError, Unfolding};

use super::spot::Spot;
use super::{LOST_TIMES, Reader};
use crate::coloured::RAISE_THE_LIMIT;
use crate::coloured::fault::Fault;
use crate::notes::Topic;
use crate::{Note, ReadError, ReadOptions, one_marking};

const BOUND_IT: &str = "bound the values with a guard, or as in `int with 0..9`; \
    if they do have an end, raise --max-unfolding to search for longer";
const BIND_IT: &str = "give the variable a finite colour set, such as `int with 0..9`";

const LATE_TOKENS: Topic =
    Topic::remark("approximate-times", "a place has one hold for all its tokens, so in a schedule some come late");

impl Reader<'_, '_> {
    /// The unfolding, and whether it holds for the file's marking only.
    pub(super) fn unfold(&mut self) -> Result<(Unfolding, bool), ReadError> {
        let (unfolding, is_partial) = unfold(&self.net, self.options).map_err(|error| explain(&error, &self.spots))?;
        if is_partial {
            self.notes.push(one_marking::note());
        }
        for (site, example) in &unfolding.out_of_range {
            let arc = self.spots.get(site).map_or("an arc", |spot| &spot.words);
            let message = format!("bindings for which {arc} leaves its place's colour set were left out: {example}");
            self.notes.push(Note::warning("out-of-range", message));
        }
        for (topic, arcs) in [(LOST_TIMES, &unfolding.unknown_delays), (LATE_TOKENS, &unfolding.lengthened_delays)] {
            arcs.iter().filter_map(|arc| self.delayed.get(arc)).for_each(|name| self.notes.mention(topic, name));
        }
        Ok((unfolding, is_partial))
    }
}

fn unfold(net: &ColouredNet, options: &ReadOptions) -> Result<(Unfolding, bool), UnfoldError> {
    let limit = options.limits.unfolding.min(options.limits.nodes);
    let whole = match net.unfold(limit, &options.budget) {
        // Each of these may be due to colours that never occur.
        Err(error) if matches!(error.cause, Cause::Infinite | Cause::TooLarge | Cause::Undefined) => error,
        outcome => return outcome.map(|unfolding| (unfolding, false)),
    };
    match net.unfold_occurring(limit, &options.budget) {
        Ok(unfolding) => Ok((unfolding, true)),
        // The size of the whole tells how far to raise the limit.
        Err(error) if whole.cause == Cause::TooLarge && matches!(error.cause, Cause::TooLarge | Cause::Infinite) => {
            Err(whole)
        }
        Err(error) => Err(error),
    }
}

fn explain(error: &UnfoldError, spots: &HashMap<Site, Spot>) -> ReadError {
    let fault = match (error.cause, error.site) {
        (Cause::Stopped(stop), _) => return stop.into(),
        (Cause::Infinite, Some(Site::Transition(_))) => Fault::infinite(&error.message, BIND_IT),
        (Cause::Infinite, _) => Fault::infinite(&error.message, BOUND_IT),
        (Cause::TooLarge, _) => Fault::new(&error.message).with_code("unfolding-too-large").with_hint(RAISE_THE_LIMIT),
        _ => Fault::new(&error.message),
    };
    match error.site.and_then(|site| spots.get(&site)) {
        Some(spot) => spot.refuse(fault),
        None => fault.into_error(""),
    }
}
