//! Our own `<toolspecific>` element, for what the standard has no label for.
//!
//! ```xml
//! <toolspecific tool="lfs-tool" version="1">
//!   <finalMarking><entry ref="done" count="1"/></finalMarking>
//!   <counts><entry ref="ship" count="3"/></counts>
//!   <silent><entry ref="skip"/></silent>
//!   <names><entry ref="t2" name="knock" written="knock_2"/></names>
//!   <durations><entry ref="ship" time="7/2"/></durations>
//!   <holds><entry ref="drying" time="20"/></holds>
//!   <timeUnit><entry name="min"/></timeUnit>
//! </toolspecific>
//! ```
//!
//! Readers pass over children that they do not know, so the version changes only when a meaning does.

use lfs_net::Node;

use crate::draft::{Draft, Entry, Side};
use crate::error::quoted;
use crate::value::Value;
use crate::xml::Element;
use crate::{Note, ReadError};

pub(crate) const TOOL: &str = "lfs-tool";
pub(crate) const VERSION: &str = "1";
pub(crate) const FINAL_MARKING: &str = "finalMarking";
pub(crate) const COUNTS: &str = "counts";
pub(crate) const SILENT: &str = "silent";
pub(crate) const NAMES: &str = "names";
pub(crate) const DURATIONS: &str = "durations";
pub(crate) const HOLDS: &str = "holds";
pub(crate) const TIME_UNIT: &str = "timeUnit";

pub(super) fn read(toolspecific: Element<'_>, draft: &mut Draft<'_>) -> Result<(), ReadError> {
    let version = toolspecific.attribute("version").unwrap_or_default();
    if version != VERSION {
        let message = format!("what {TOOL} saved here has the unknown version {}, and was left out", quoted(version));
        draft.notes.push(Note::warning("saved-version", message));
        return Ok(());
    }
    if let Some(vector) = toolspecific.child(FINAL_MARKING) {
        draft.final_marking = Some(entries(vector, draft)?);
    }
    if let Some(vector) = toolspecific.child(COUNTS) {
        draft.counts = Some(entries(vector, draft)?);
    }
    let listed = |list| toolspecific.children_named(list).flat_map(|list| list.children_named("entry"));
    for entry in listed(SILENT) {
        let transition = draft.symbols.intern(entry.required("ref")?);
        draft.amend(Side::Transition, transition, |node| node.silent(true));
    }
    for (list, side) in [(DURATIONS, Side::Transition), (HOLDS, Side::Place)] {
        for entry in listed(list) {
            let id = entry.required("ref")?;
            let node = draft.symbols.intern(id);
            draft.set_time(side, node, entry.required("time")?, None, id);
        }
    }
    for entry in listed(TIME_UNIT) {
        draft.times.unit = crate::error::printable(entry.required("name")?);
    }
    for entry in listed(NAMES) {
        let (symbol, name) = (draft.symbols.intern(entry.required("ref")?), entry.required("name")?);
        // A name that has been changed in an editor since then holds.
        let restore = |node: Node| if node.name() == entry.attribute("written") { node.named(name) } else { node };
        draft.amend(Side::Place, symbol, restore);
        draft.amend(Side::Transition, symbol, restore);
    }
    Ok(())
}

fn entries(vector: Element<'_>, draft: &mut Draft<'_>) -> Result<Vec<Entry>, ReadError> {
    let entry = |entry: Element<'_>| {
        let count = Value { text: entry.required("count")?, span: entry.attribute_span("count") }.number("count")?;
        Ok(Entry::new(draft.symbols.intern(entry.required("ref")?), count, entry.span()))
    };
    vector.children_named("entry").map(entry).collect()
}
