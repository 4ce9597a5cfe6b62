//! Lays a report out: labels on the left, and prose that wraps beside them.

use std::fmt::{self, Display};

use lfs_draw::Outcome;
use lfs_internal::text::printable;
use unicode_width::UnicodeWidthStr;

use crate::Note;

const LABELS: usize = 12;
const NARROWEST: usize = 40;

/// A report for people. It displays at its [full width](Self::WIDTH), and holds no control character of the user's.
#[derive(Clone, Debug, Default)]
pub struct Text {
    blocks: Vec<(Stream, Block)>,
    /// Where the next block goes.
    stream: Stream,
}

/// What a part of a text is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stream {
    /// What was asked for. The command prints it to standard output.
    #[default]
    Result,
    /// The words round a result that another command can read. They go to standard error.
    Remarks,
}

#[derive(Clone, Debug)]
enum Block {
    Heading(String),
    Verbatim(String),
    Row { label: String, outcome: Option<Outcome>, words: Vec<String> },
}

impl Text {
    /// The most columns that prose takes.
    pub const WIDTH: usize = 100;

    /// The text's parts in order, each for one stream.
    pub fn sections(&self) -> impl Iterator<Item = Section<'_>> {
        self.blocks.chunk_by(|(one, _), (next, _)| one == next).map(Section)
    }

    /// Adds prose, which wraps at its spaces. An empty label continues the row above.
    pub fn row(&mut self, label: &str, prose: &str) {
        self.flow(label, None, words_of(prose));
    }

    /// Remarks, which are warnings if they bear on what is legal.
    pub(crate) fn of_notes(notes: impl Iterator<Item = Note>) -> Self {
        let mut text = Self { blocks: Vec::new(), stream: Stream::Remarks };
        for note in notes {
            match note.affects_firing {
                true => text.warning(&note.message),
                false => text.row("Note", &note.message),
            }
        }
        text
    }

    /// Sends what follows to `stream`.
    pub(crate) fn to(&mut self, stream: Stream) -> &mut Self {
        self.stream = stream;
        self
    }

    pub(crate) fn heading(&mut self, heading: &str) {
        self.blocks.push((self.stream, Block::Heading(printable(heading))));
    }

    /// Lines as they are, and a line end after the last. Names in them must be safe already, as those of `Names` are.
    pub(crate) fn verbatim(&mut self, lines: String) {
        self.blocks.push((self.stream, Block::Verbatim(lines)));
    }

    pub(crate) fn gap(&mut self) {
        self.verbatim(String::new());
    }

    /// Each of `lines` starts a line of its own. Without any, there is no row.
    pub(crate) fn rows(&mut self, mut label: &str, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        for line in lines {
            self.row(std::mem::take(&mut label), line.as_ref());
        }
    }

    /// Words that may hold spaces themselves, and are never broken.
    pub(crate) fn words(&mut self, label: &str, words: &[String]) {
        self.flow(label, None, words.iter().map(String::as_str));
    }

    /// Items with commas between them. Without any, there is no row.
    pub(crate) fn list(&mut self, label: &str, items: Vec<String>) {
        self.introduced(label, "", items);
    }

    /// The same, after some prose.
    pub(crate) fn introduced(&mut self, label: &str, prose: &str, mut items: Vec<String>) {
        if let Some((_, others)) = items.split_last_mut() {
            others.iter_mut().for_each(|item| item.push(','));
            self.flow(label, None, prose.split_whitespace().chain(items.iter().map(String::as_str)));
        }
    }

    /// The row that the eye should find first.
    pub(crate) fn verdict(&mut self, outcome: Outcome, prose: &str) {
        self.flow("Verdict", Some(outcome), words_of(prose));
    }

    /// A row whose label shows an outcome. `names` follow the prose, and are never broken.
    pub(crate) fn judgement(&mut self, label: &str, outcome: Outcome, prose: &str, names: &[String]) {
        self.flow(label, Some(outcome), words_of(prose).chain(names.iter().map(String::as_str)));
    }

    pub(crate) fn warning(&mut self, prose: &str) {
        self.flow("Warning", Some(Outcome::Unknown), words_of(prose));
    }

    fn flow<'a>(&mut self, label: &str, outcome: Option<Outcome>, words: impl Iterator<Item = &'a str>) {
        let row = Block::Row { label: printable(label), outcome, words: words.map(printable).collect() };
        self.blocks.push((self.stream, row));
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sections().try_for_each(|section| f.write_str(&section.lay_out(Self::WIDTH, |text, _| text.to_owned())))
    }
}

/// A part of a [`Text`] that goes to one stream.
#[derive(Clone, Copy, Debug)]
pub struct Section<'a>(&'a [(Stream, Block)]);

impl Section<'_> {
    /// What the section is for.
    pub fn stream(self) -> Stream {
        self.0[0].0
    }

    /// The section's lines, with prose wrapped at `width`. Each heading and label passes through `emphasise`, with the
    /// outcome that it stands for, if any. A warning counts as undecided.
    pub fn lay_out(self, width: usize, emphasise: impl Fn(&str, Option<Outcome>) -> String) -> String {
        let (mut page, width) = (String::new(), width.clamp(NARROWEST, Text::WIDTH));
        for (_, block) in self.0 {
            match block {
                Block::Heading(heading) => {
                    // The file goes on a line of its own if it does not fit beside the net's name.
                    let breaks = usize::from(heading.width() > width);
                    page += &emphasise(&heading.replacen(" (", "\n(", breaks), None);
                    page.push('\n');
                }
                Block::Verbatim(lines) => page += lines,
                Block::Row { label, outcome, words } => {
                    page.extend((!label.is_empty()).then(|| emphasise(label, *outcome)));
                    wrap(&mut page, label.width(), words, width);
                }
            }
            page.push('\n');
        }
        page
    }
}

/// Adds words to a line that has reached `column`.
fn wrap(page: &mut String, mut column: usize, words: &[String], width: usize) {
    for (index, word) in words.iter().enumerate() {
        if index > 0 && column + 1 + word.width() > width {
            page.push('\n');
            column = 0;
        }
        let gap = LABELS.saturating_sub(column).max(1);
        page.extend(std::iter::repeat_n(' ', gap));
        page.push_str(word);
        column += gap + word.width();
    }
}

/// Splits at spaces, but not inside a name in quotes.
fn words_of(prose: &str) -> impl Iterator<Item = &str> {
    // Counts down inside quotes, so that a stray one does not hold the rest of the text together.
    let mut quoted = 0_usize;
    prose.split(move |c| {
        quoted = if c == '"' && quoted == 0 {
            NARROWEST
        } else if c == '"' {
            0
        } else {
            quoted.saturating_sub(1)
        };
        c == ' ' && quoted == 0
    })
}
