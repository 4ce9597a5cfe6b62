//! What every command returns.

use std::ops::Deref;

use lfs_draw::{Annotation, Outcome};
use lfs_internal::worker;
use serde::Serialize;

use crate::text::Subject;
use crate::{Error, FileOptions, Files, Format, Model, Names, SCHEMA, Text, files, json};

/// A command's answer, to which it dereferences, and what all answers have. It serializes as the command's JSON.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "{A}Report"))]
#[non_exhaustive]
pub struct Report<A> {
    /// The version of the JSON.
    schema: u32,
    /// The command's own keys.
    #[serde(flatten)]
    pub answer: A,
    /// The name of each node in the answer whose name is not its id.
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, String>"))]
    pub names: Names,
    /// What reading or writing left out, guessed or translated.
    pub notes: Vec<Note>,
    #[serde(skip)]
    model: Model,
}

/// The answer of any command. Only this crate implements it.
pub trait Answer: Present {}

impl<A: Present> Answer for A {}

/// The forms of an answer, besides its JSON.
pub trait Present: Serialize {
    /// It decides the exit status.
    fn outcome(&self) -> Outcome;

    /// Words for people.
    fn write(&self, subject: &Subject, text: &mut Text);

    /// What pictures show, and saved files hold, besides the net.
    fn annotation(&self, subject: &Subject) -> Annotation;

    /// What saved files hold, if that is not what the pictures show.
    fn saved(&self, _: &Subject) -> Option<Annotation> {
        None
    }

    /// Whether there is a δ or a net to save.
    fn has_result(&self) -> bool {
        true
    }

    /// The evidence for a "no", if it was asked for.
    fn certificate(&self) -> Option<&str> {
        None
    }

    /// The answer for a spreadsheet, if it is a table.
    fn csv(&self, _subject: &Subject) -> Option<String> {
        None
    }
}

impl<A> Report<A> {
    pub(crate) fn new(model: &Model, answer: A, names: Names) -> Self {
        Self {
            schema: SCHEMA,
            answer,
            names,
            notes: model.notes().chain(model.lack_of_tokens()).collect(),
            model: model.clone(),
        }
    }
}

impl<A: Answer> Report<A> {
    /// Yes, no or undecided, as the command's exit status has it.
    pub fn outcome(&self) -> Outcome {
        self.answer.outcome()
    }

    /// What the command prints with `--json`. [`write_json`](crate::write_json) streams the same.
    pub fn to_json(&self) -> String {
        json::to_string(self)
    }

    /// What the command prints for people.
    pub fn text(&self) -> Text {
        let mut text = Text::default();
        self.answer.write(&Subject::new(&self.model), &mut text);
        text
    }

    /// Whether a file in `format` would hold a result. A picture always does; the others must have been found.
    pub fn can_save(&self, format: Format) -> bool {
        match format {
            Format::Proof => self.answer.certificate().is_some(),
            _ => format.is_picture() || self.answer.has_result(),
        }
    }

    /// The net with the answer, as a picture or for an editor.
    pub fn file(&self, format: Format) -> Result<String, Error> {
        Ok(self.files(&[format], &FileOptions::default())?.texts.concat())
    }

    /// The same in several formats, which share their layout.
    pub fn files(&self, formats: &[Format], options: &FileOptions) -> Result<Files, Error> {
        if let Some(format) = formats.iter().find(|&&format| !self.can_save(format)) {
            return Err(Error::new("usage", format!("nothing was found that could be saved as {}", format.name())));
        }
        let files = files::render(&self.model, &self.answer, formats, options);
        if !options.may_leave_threads {
            worker::join_abandoned(&options.budget);
        }
        files
    }
}

impl<A> Deref for Report<A> {
    type Target = A;

    fn deref(&self) -> &A {
        &self.answer
    }
}

/// Something that the user should know about how a net was read or written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Note {
    /// A stable name for the kind of note, such as `priorities`.
    pub code: &'static str,
    /// One line for people.
    pub message: String,
    /// Whether what is legal here may differ from what is legal in the editor.
    pub affects_firing: bool,
}

impl From<&lfs_formats::Note> for Note {
    fn from(note: &lfs_formats::Note) -> Self {
        Self { code: note.code, message: note.message.clone(), affects_firing: note.affects_firing }
    }
}
