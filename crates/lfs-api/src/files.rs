//! The text of each file that a report can be saved as.

use std::cell::LazyCell;

use lfs_draw::{Annotation, DotOptions, Part, Picture};
use lfs_formats::Written;
use lfs_net::{Budget, Net};

use crate::report::Present;
use crate::text::Subject;
use crate::{EditorFormat, Error, Model, Note, Text};

/// What a report can be saved as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The net, for an editor.
    Editor(EditorFormat),
    /// A picture for Graphviz.
    Dot,
    /// A picture.
    Svg,
    /// A page that replays δ.
    Html,
    /// δ, for TINA's stepper.
    Scn,
    /// The certificate of a "no", for `check --proof`.
    Proof,
    /// A schedule, for a spreadsheet.
    Csv,
}

impl Format {
    /// The formats that hold a net: the editors', then the pictures.
    pub fn of_nets() -> impl Iterator<Item = Self> {
        EditorFormat::ALL.iter().copied().map(Self::Editor).chain([Self::Dot, Self::Svg, Self::Html])
    }

    /// The format's name in lower case, such as `pnml`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Editor(format) => format.name(),
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Html => "html",
            Self::Scn => "scn",
            Self::Proof => "proof",
            Self::Csv => "csv",
        }
    }

    /// Another file extension that stands for the format.
    pub fn alias(self) -> Option<&'static str> {
        match self {
            Self::Editor(EditorFormat::Pipe) => Some("xml"),
            Self::Dot => Some("gv"),
            Self::Html => Some("htm"),
            _ => None,
        }
    }

    /// The one of [`of_nets`](Self::of_nets) with this name or alias, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        Self::of_nets().find(|format| format.name() == name || format.alias() == Some(&name))
    }

    pub(crate) fn is_picture(self) -> bool {
        matches!(self, Self::Dot | Self::Svg | Self::Html)
    }
}

/// How to make files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FileOptions {
    /// What DOT shows.
    pub dot: DotOptions,
    /// Draws a coloured net's unfolding, and not the net as its user drew it.
    pub unfolded: bool,
    /// Limits the time for a layout, which is otherwise a few seconds at most.
    pub budget: Budget,
    /// Does not wait for a layout that has outlasted the budget, but leaves its thread to end by itself.
    pub may_leave_threads: bool,
}

/// Files that are ready to be written.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Files {
    /// A text for each format that was asked for.
    pub texts: Vec<String>,
    /// What they had to translate or leave out.
    pub notes: Vec<Note>,
    /// If some picture shows only a part of the net.
    part: Option<Part>,
}

impl Files {
    /// The notes for people, and a word on any picture that shows only a part of the net.
    pub fn remarks(&self) -> Text {
        let mut text = Text::of_notes(self.notes.iter().cloned());
        text.rows("Note", self.part.map(|part| format!("{part} --dot with --whole-net draws all of it.")));
        text
    }

    /// Keeps a file's notes, and returns its text.
    fn take_notes(&mut self, written: Written) -> String {
        self.notes.extend(written.notes.iter().map(Note::from));
        written.text
    }
}

pub(crate) fn render(
    model: &Model,
    answer: &impl Present,
    formats: &[Format],
    options: &FileOptions,
) -> Result<Files, Error> {
    let (net, subject) = (model.net(), &Subject::new(model));
    let (mut shown, saved) = (answer.annotation(subject), answer.saved(subject));
    (shown.title, shown.unfolded) = (model.title(), options.unfolded);
    let saved = saved.as_ref().unwrap_or(&shown);
    let picture = LazyCell::new(|| Picture::new(net, &shown).within(&options.budget));
    let mut files = Files::default();
    for &format in formats {
        let text = match format {
            Format::Editor(format) => {
                let mut written = for_editor(net, saved, format, &options.budget)?;
                if model.file().one_marking_only {
                    written.mark_one_marking_only(format);
                }
                files.take_notes(written)
            }
            Format::Dot => picture.dot(&options.dot),
            Format::Svg => picture.svg(),
            Format::Html => picture.html(),
            Format::Scn => files.take_notes(scenario(model, saved)?),
            Format::Proof => answer.certificate().unwrap_or_default().to_owned(),
            Format::Csv => {
                answer.csv(subject).ok_or_else(|| Error::new("usage", "only a schedule can be saved as csv"))?
            }
        };
        files.texts.push(text);
        let is_whole = format == Format::Dot && options.dot.whole_net || format == Format::Svg && shown.has_schedule();
        if format.is_picture() && !is_whole {
            files.part = picture.part();
        }
    }
    Ok(files)
}

fn for_editor(net: &Net, annotation: &Annotation, format: EditorFormat, budget: &Budget) -> Result<Written, Error> {
    let mut net = net.clone();
    if let Some(start) = &annotation.start {
        net.set_initial_marking(start.clone())?;
    }
    if format.has_positions() {
        lfs_draw::lay_out(&mut net, &budget.share(0.5));
    }
    Ok(lfs_formats::write(&net, annotation.counts.as_ref(), format)?)
}

fn scenario(model: &Model, annotation: &Annotation) -> Result<Written, Error> {
    lfs_formats::write_scn_for(&annotation.sequence.clone().unwrap_or_default(), model.file()).map_err(|error| {
        Error::new("sequence-too-long", error).with_hint("leave out --scn: the text and JSON forms keep repeats folded")
    })
}
