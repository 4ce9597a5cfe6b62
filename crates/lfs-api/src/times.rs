//! The times that a command works with: the file's, or the user's in their place.

use lfs_net::Time;

use crate::{Error, Input, Model, Note};

impl Model {
    /// The same net with these times in place of the file's.
    pub(crate) fn with_times(&self, durations: Option<&Input>, holds: Option<&Input>) -> Result<Self, Error> {
        let durations = durations.map(|input| self.parse("--durations", input, lfs_formats::parse_durations));
        let holds = holds.map(|input| self.parse("--holds", input, lfs_formats::parse_holds));
        let (durations, holds) = (durations.transpose()?, holds.transpose()?);
        let mut model = self.clone();
        if durations.is_none() && holds.is_none() {
            return Ok(model);
        }
        let (net, _) = model.edit();
        let has_durations = durations.is_some();
        let keeps_durations = !has_durations && net.transitions().any(|at| !net.duration(at).is_zero());
        let keeps_holds = holds.is_none() && net.places().any(|at| !net.hold(at).is_zero());
        net.transitions().zip(durations.into_iter().flatten()).for_each(|(at, time)| net.set_duration(at, time));
        net.places().zip(holds.into_iter().flatten()).for_each(|(at, time)| net.set_hold(at, time));
        if !keeps_durations && !keeps_holds {
            net.set_time_unit("");
        }
        if has_durations && !keeps_holds {
            model.edit().1.retain(|note| !is_on_times(note));
        }
        Ok(model)
    }

    /// The same for a schedule: where neither the file nor the user gives any time, each firing takes 1.
    pub(crate) fn timed(&self, durations: Option<&Input>, holds: Option<&Input>) -> Result<Self, Error> {
        let mut model = self.with_times(durations, holds)?;
        if let Some(note) = model.notes().find(|note| note.code == "bad-time").filter(|_| durations.is_none()) {
            return Err(Error::new("bad-time", note.message).with_hint("mend it in the file, or give --durations"));
        }
        if durations.is_none() && holds.is_none() && !model.net().is_timed() {
            let (net, notes) = model.edit();
            net.transitions().for_each(|transition| net.set_duration(transition, Time::ONE));
            net.set_time_unit("");
            let message =
                "the net has no times, so each firing takes 1; --durations and --holds give others".to_owned();
            notes.push(Note { code: "no-times", message, affects_firing: false });
        }
        Ok(model)
    }

    /// What the times are, where they are not simply the user's. Warnings are left out, as they are always shown.
    pub(crate) fn notes_on_times(&self) -> impl Iterator<Item = Note> {
        self.notes().filter(is_on_times)
    }
}

fn is_on_times(note: &Note) -> bool {
    !note.affects_firing && matches!(note.code, "no-times" | "durations" | "holds" | "rates" | "bad-time")
}
