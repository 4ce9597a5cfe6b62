//! Nets that stand for a coloured model from one marking only, and the comment that keeps this fact in any file.

use crate::{Format, Model, Note, Written};

/// Written files hold these words, so they never change.
const COMMENT: &str = "lfs-tool: unfolded from a coloured net for this marking only";

/// The comment is on the first line, or after an XML declaration.
const HEAD_LINES: usize = 2;

pub(crate) fn note() -> Note {
    let message = "the unfolding holds for the file's marking only: it has just the colours and bindings that can \
        occur from there, and its classes and invariants are those of that part";
    Note::warning("one-marking", message)
}

/// Restores the fact on a model that was read from `text`.
pub(crate) fn recall(model: &mut Model, text: &str) {
    let is_comment = |line: &str| line.trim_matches(['<', '!', '-', '>', '#', '{', '}', ' ']) == COMMENT;
    if !model.one_marking_only && text.lines().take(HEAD_LINES).any(is_comment) {
        model.one_marking_only = true;
        model.notes.insert(0, note());
    }
}

impl Written {
    /// Adds a comment by which [`read`](crate::read) sets [`Model::one_marking_only`] again. Editors pass over it.
    pub fn mark_one_marking_only(&mut self, format: Format) {
        let (at, comment) = match format {
            Format::Pnml | Format::Pipe | Format::Prom => {
                (self.text.find('\n').map_or(0, |end| end + 1), format!("<!-- {COMMENT} -->\n"))
            }
            Format::Lola => (0, format!("{{ {COMMENT} }}\n")),
            Format::Net | Format::Ndr => (0, format!("# {COMMENT}\n")),
        };
        self.text.insert_str(at, &comment);
    }
}
