//! A net, a vector or a sequence, before it has been read.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use lfs_formats::{Limits, ReadError, Source};
use serde::Serialize;

use crate::Error;

/// Text, data or a file, in any form that the command line takes. It is read when a command needs it.
#[derive(Clone, Debug)]
pub struct Input(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Text(String),
    /// Text from a command line, where it may be a file's name that lacks its `@`.
    Argument(String),
    File(PathBuf),
    Source(Source),
}

impl Input {
    /// The text itself, such as `t1=2,t4=1`. It never names a file.
    pub fn text(text: impl Into<String>) -> Self {
        Self(Origin::Text(text.into()))
    }

    /// What a file holds. `plan.xlsx#Week 1` is one sheet of a workbook.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Origin::File(path.into()))
    }

    /// An option's value: `@FILE`, or else the text itself.
    pub fn argument(value: &str) -> Self {
        value.strip_prefix('@').map_or_else(|| Self(Origin::Argument(value.to_owned())), Self::file)
    }

    /// A vector or a sequence in the shape of its JSON: a map from names to numbers, a list of all numbers, a list of
    /// names, or a field of a report.
    pub fn data(data: &(impl Serialize + ?Sized)) -> Result<Self, Error> {
        serde_json::to_string(data).map(Self::text).map_err(|error| Error::new("usage", error))
    }

    /// The file that is read, if one is.
    pub fn path(&self) -> Option<&Path> {
        let Origin::File(path) = &self.0 else { return None };
        Some(self.sheet().map_or(path, |(book, _)| book))
    }

    /// The workbook and the sheet that `plan.xlsx#Week 1` stands for, unless a file has that very name.
    fn sheet(&self) -> Option<(&Path, &str)> {
        let Origin::File(path) = &self.0 else { return None };
        let text = path.to_str().filter(|_| !path.exists())?;
        text.rmatch_indices('#')
            .map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]))
            .find(|(book, _)| book.is_file())
    }

    /// `name` stands for text in errors. A file goes by its path.
    pub(crate) fn source(&self, name: &str, limits: &Limits) -> Result<Cow<'_, Source>, ReadError> {
        Ok(match &self.0 {
            Origin::Text(text) | Origin::Argument(text) => Cow::Owned(Source::from_text(name, text)),
            Origin::File(path) => Cow::Owned(Source::from_path(path, limits)?),
            Origin::Source(source) => Cow::Borrowed(source),
        })
    }

    /// Reads the value of `option`.
    pub(crate) fn parse<T>(
        &self,
        option: &str,
        limits: &Limits,
        parser: impl FnOnce(&Source) -> Result<T, ReadError>,
    ) -> Result<T, Error> {
        let limits = limits.for_lists();
        let source = match self.sheet() {
            Some((book, title)) => Cow::Owned(Source::from_path(book, &limits)?.into_sheet(title)?),
            None => self.source(option, &limits)?,
        };
        parser(&source).map_err(|error| match &self.0 {
            Origin::Argument(value) if Path::new(value).is_file() => {
                Error::from(error).with_hint(&format!("to read the file of that name, write {option} @{value}"))
            }
            _ => error.into(),
        })
    }
}

impl From<Source> for Input {
    fn from(source: Source) -> Self {
        Self(Origin::Source(source))
    }
}
