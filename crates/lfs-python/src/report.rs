//! The report of any command.

use std::path::PathBuf;

use lfs_api::{Answer, Error, FileOptions, Files, Format, Note, Outcome, Outputs};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::call::{interruptible, raise};
use crate::keywords::Keywords;

/// A note's code, its message, and whether it affects firing.
pub(crate) type PlainNote = (&'static str, String, bool);

pub(crate) fn plain(notes: impl IntoIterator<Item = Note>) -> Vec<PlainNote> {
    notes.into_iter().map(|note| (note.code, note.message, note.affects_firing)).collect()
}

/// What we need of a report, whatever its answer is.
pub(crate) trait AnyReport: Send + Sync {
    fn to_json(&self) -> String;
    fn text(&self) -> String;
    fn outcome(&self) -> Outcome;
    fn notes(&self) -> Vec<Note>;
    fn files(&self, formats: &[Format], options: &FileOptions) -> Result<Files, Error>;
    /// Writes those of `outputs` for which there is a result, and keeps their notes.
    fn deliver(&mut self, outputs: &Outputs, options: &FileOptions) -> Result<(), Error>;
}

impl<A: Answer + Send + Sync> AnyReport for lfs_api::Report<A> {
    fn to_json(&self) -> String {
        self.to_json()
    }

    fn text(&self) -> String {
        self.text().to_string()
    }

    fn outcome(&self) -> Outcome {
        self.outcome()
    }

    fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }

    fn files(&self, formats: &[Format], options: &FileOptions) -> Result<Files, Error> {
        self.files(formats, options)
    }

    fn deliver(&mut self, outputs: &Outputs, options: &FileOptions) -> Result<(), Error> {
        let notes = save(self, &outputs.only(|format| self.can_save(format)), options)?;
        self.notes.extend(notes);
        Ok(())
    }
}

fn save(report: &dyn AnyReport, outputs: &Outputs, options: &FileOptions) -> Result<Vec<Note>, Error> {
    if outputs.is_empty() {
        return Ok(Vec::new());
    }
    let files = report.files(&outputs.formats(), options)?;
    // After Ctrl-C the caller gets an exception, and expects no file.
    options.budget.check()?;
    let refusal = Error::new("usage", "nothing is printed from Python").with_hint("`render` returns a file's text");
    outputs.write(&files.texts, |_| Err(refusal.clone()))?;
    Ok(files.notes)
}

#[pyclass(frozen, module = "lfs_tool._native")]
pub(crate) struct Report {
    pub(crate) report: Box<dyn AnyReport>,
    /// The files that it came from.
    pub(crate) inputs: Vec<PathBuf>,
}

#[pymethods]
impl Report {
    fn json(&self) -> String {
        self.report.to_json()
    }

    fn text(&self) -> String {
        self.report.text()
    }

    fn outcome(&self) -> Option<bool> {
        match self.report.outcome() {
            Outcome::Yes => Some(true),
            Outcome::No => Some(false),
            Outcome::Unknown => None,
        }
    }

    fn notes(&self) -> Vec<PlainNote> {
        plain(self.report.notes())
    }

    fn render(&self, py: Python<'_>, keywords: Bound<'_, PyDict>) -> PyResult<(String, Vec<PlainNote>)> {
        let mut given = Keywords::new(keywords);
        let format = given.format()?.ok_or_else(|| PyTypeError::new_err("to: expected a format"))?;
        let mut options = given.file_options()?;
        given.finish()?;
        let files = interruptible(py, |budget| {
            options.budget = budget.clone();
            self.report.files(&[format], &options)
        })?;
        Ok((files.texts.concat(), plain(files.notes)))
    }

    fn save(&self, py: Python<'_>, keywords: Bound<'_, PyDict>) -> PyResult<Vec<PlainNote>> {
        let mut given = Keywords::new(keywords);
        let (outputs, mut options) = (given.outputs()?, given.file_options()?);
        given.finish()?;
        let outputs = Outputs::plan(outputs, &self.inputs, None).map_err(raise)?;
        let notes = interruptible(py, |budget| {
            options.budget = budget.clone();
            save(&*self.report, &outputs, &options)
        });
        notes.map(plain)
    }
}
