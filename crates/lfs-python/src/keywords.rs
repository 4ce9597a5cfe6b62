//! A method's keywords, as the library's values.

use std::path::PathBuf;
use std::time::Duration;

use lfs_api::behaviour::Property;
use lfs_api::{Context, FileOptions, Format, Input, Method, Output, solve};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::call::raise;

/// The keywords that have not been taken yet. Those that are `None` count as missing.
pub(crate) struct Keywords<'py> {
    left: Bound<'py, PyDict>,
    /// The files that are read, which no output may replace.
    pub(crate) files: Vec<PathBuf>,
    /// The bytes of all other inputs.
    pub(crate) text: usize,
}

#[derive(FromPyObject)]
enum Given {
    Argument(String),
    File(PathBuf),
}

impl<'py> Keywords<'py> {
    pub(crate) fn new(left: Bound<'py, PyDict>) -> Self {
        Self { left, files: Vec::new(), text: 0 }
    }

    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&mut self, key: &str) -> PyResult<Option<T>> {
        let Some(value) = self.left.get_item(key)? else { return Ok(None) };
        self.left.del_item(key)?;
        let wrong =
            |error: PyErr| PyErr::from_type(error.get_type(value.py()), format!("{key}: {}", error.value(value.py())));
        value.extract::<Option<T>>().map_err(|error| wrong(error.into()))
    }

    pub(crate) fn flag(&mut self, key: &str) -> PyResult<bool> {
        Ok(self.get(key)?.unwrap_or_default())
    }

    pub(crate) fn input(&mut self, key: &str) -> PyResult<Option<Input>> {
        let input = self.get(key)?.map(|given| match given {
            Given::Argument(text) => {
                self.text += text.len();
                Input::argument(&text)
            }
            Given::File(path) => Input::file(path),
        });
        self.files.extend(input.as_ref().and_then(Input::path).map(PathBuf::from));
        Ok(input)
    }

    /// Some of `choices`, by name.
    pub(crate) fn choose<T: Copy>(
        &mut self,
        key: &str,
        choices: &[T],
        name: fn(T) -> &'static str,
    ) -> PyResult<Vec<T>> {
        let words = self.get::<Vec<String>>(key)?.unwrap_or_default();
        words.iter().map(|word| find(key, word, choices, name)).collect()
    }

    /// One of `choices`, by name.
    pub(crate) fn choose_one<T: Copy>(
        &mut self,
        key: &str,
        choices: &[T],
        name: fn(T) -> &'static str,
    ) -> PyResult<Option<T>> {
        self.get::<String>(key)?.map(|word| find(key, &word, choices, name)).transpose()
    }

    pub(crate) fn properties(&mut self, key: &str) -> PyResult<Vec<Property>> {
        self.choose(key, Property::ALL, Property::key)
    }

    pub(crate) fn solver(&mut self) -> PyResult<solve::Solver> {
        use Method::{Auto, ConflictFree, Persistent, Search, StateMachine, Ywlfs};
        let methods = [Auto, Ywlfs, Persistent, ConflictFree, StateMachine, Search];
        let mut solver = solve::Solver::default();
        solver.method = self.choose_one("method", &methods, Method::name)?.unwrap_or(Auto);
        solver.single_round = self.flag("single_round")?;
        solver.assume_persistent = self.flag("assume_persistent")?;
        solver.explain = self.flag("explain")?;
        solver.longest = self.flag("longest")?;
        Ok(solver)
    }

    pub(crate) fn context(&mut self) -> PyResult<Context> {
        let mut context = Context::default();
        match self.get::<f64>("timeout")? {
            None => {}
            Some(0.0) => context.timeout = None,
            Some(seconds) if seconds > 0.0 => context.timeout = Duration::try_from_secs_f64(seconds).ok(),
            Some(_) => return Err(PyValueError::new_err("timeout: expected seconds, or 0 for no limit")),
        }
        context.seed = self.get("seed")?.unwrap_or(context.seed);
        context.threads = self.get("threads")?.unwrap_or(context.threads);
        context.memory = self.get("memory")?.unwrap_or(context.memory);
        Ok(context)
    }

    pub(crate) fn file_options(&mut self) -> PyResult<FileOptions> {
        let mut options = FileOptions::default();
        options.unfolded = self.flag("unfolded")?;
        options.dot.keep_positions = self.flag("keep_positions")?;
        options.dot.whole_net = self.flag("whole_net")?;
        Ok(options)
    }

    /// The format that `to` names.
    pub(crate) fn format(&mut self) -> PyResult<Option<Format>> {
        let formats: Vec<_> = Format::of_nets().chain([Format::Scn, Format::Proof, Format::Csv]).collect();
        self.choose_one("to", &formats, Format::name)
    }

    pub(crate) fn outputs(&mut self) -> PyResult<Vec<Output>> {
        let mut outputs = Vec::new();
        let to = self.format()?;
        if let Some(path) = self.get::<PathBuf>("output")? {
            outputs.push(Output::for_net(&path, to).map_err(raise)?);
        }
        let options = [("--dot", Format::Dot), ("--svg", Format::Svg), ("--html", Format::Html)];
        let evidence = [("--scn", Format::Scn), ("--csv", Format::Csv), ("--proof", Format::Proof)];
        for (option, format) in options.into_iter().chain(evidence) {
            outputs.extend(Output::of(option, &self.get(format.name())?, format));
        }
        Ok(outputs)
    }

    /// Refuses what nobody has taken, as Python does.
    pub(crate) fn finish(self) -> PyResult<Vec<PathBuf>> {
        match self.left.iter().next() {
            Some((key, _)) => Err(PyTypeError::new_err(format!("unexpected keyword argument '{key}'"))),
            None => Ok(self.files),
        }
    }
}

fn find<T: Copy>(key: &str, word: &str, choices: &[T], name: fn(T) -> &'static str) -> PyResult<T> {
    let is_meant = |choice: &T| name(*choice).replace('_', "-").eq_ignore_ascii_case(&word.replace('_', "-"));
    choices.iter().copied().find(is_meant).ok_or_else(|| {
        let names: Vec<_> = choices.iter().copied().map(name).collect();
        PyValueError::new_err(format!("{key}: {word:?} is none of {}", names.join(", ")))
    })
}
