//! A net: read or built, and then asked.

use std::path::PathBuf;

use lfs_api::net::{ArcKind, Budget, Marking, NetBuilder, Node, NodeId};
use lfs_api::{Input, Outputs, Source};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::call::{interruptible, probably_quick, raise};
use crate::commands;
use crate::keywords::Keywords;
use crate::report::{PlainNote, Report, plain};

/// With fewer arcs and bytes of input, a run is worth trying without a thread.
const SMALL: usize = 4000;

#[pyclass(frozen, module = "lfs_tool._native")]
pub(crate) struct Model {
    model: lfs_api::Model,
    file: Option<PathBuf>,
}

/// The index of a place, that of a transition, and a weight.
type Arcs = Vec<(usize, usize, u64)>;

#[pymethods]
impl Model {
    /// `origin` is a path, or a file's bytes.
    #[staticmethod]
    fn read(py: Python<'_>, origin: &Bound<'_, PyAny>, keywords: Bound<'_, PyDict>) -> PyResult<Self> {
        let (mut given, mut options) = (Keywords::new(keywords), lfs_api::affordable_reading());
        options.net = given.get("net")?;
        options.parameters = given.get("param")?.unwrap_or_default();
        let limits = &mut options.limits;
        limits.bytes = given.get("max_size")?.unwrap_or(limits.bytes);
        limits.nodes = given.get("max_nodes")?.unwrap_or(limits.nodes);
        limits.unfolding = given.get("max_unfolding")?.unwrap_or(limits.unfolding);
        given.finish()?;
        let input = match origin.cast::<PyBytes>() {
            Ok(bytes) => Source::from_bytes("text", bytes.as_bytes(), limits).map_err(|it| raise(it.into()))?.into(),
            Err(_) => Input::file(origin.extract::<PathBuf>()?),
        };
        let model = interruptible(py, |budget| {
            options.budget = budget.clone();
            lfs_api::Model::read(&input, &options)
        })?;
        Ok(Self { model, file: input.path().map(PathBuf::from) })
    }

    /// A place has an id, tokens and a capacity. A transition has an id and a label, unless it is silent.
    #[staticmethod]
    fn build(
        name: &str,
        places: Vec<(String, u64, Option<u64>)>,
        transitions: Vec<(String, Option<String>)>,
        arcs: [Arcs; 3],
        end: Option<Vec<u64>>,
    ) -> PyResult<Self> {
        let mut builder = NetBuilder::new();
        builder.set_name(name);
        let add_place = |(id, tokens, capacity): (String, _, _)| {
            let place = builder.add_place(Node::new(&id), tokens);
            builder.set_capacity(place, capacity);
            place
        };
        let places: Vec<_> = places.into_iter().map(add_place).collect();
        let add_transition = |(id, label): (String, Option<String>)| {
            builder.add_transition(Node::new(&id).silent(label.is_none()).named(&label.unwrap_or_default()))
        };
        let transitions: Vec<_> = transitions.into_iter().map(add_transition).collect();
        for (kind, arcs) in [ArcKind::Input, ArcKind::Output, ArcKind::Inhibitor].into_iter().zip(arcs) {
            for (place, transition, weight) in arcs {
                let ends = places.get(place).zip(transitions.get(transition));
                let (&place, &transition) = ends.ok_or_else(|| PyValueError::new_err("an arc has no node"))?;
                builder.add_arc(kind, place, transition, weight);
            }
        }
        let mut net = builder.build().map_err(|error| raise(error.into()))?;
        net.set_final_marking(end.map(Marking::from)).map_err(|error| raise(error.into()))?;
        Ok(Self { model: lfs_api::Model::new(net).map_err(raise)?, file: None })
    }

    fn places(&self) -> Vec<(&str, &str)> {
        self.model.net().places().map(|place| self.id_and_label(place)).collect()
    }

    fn transitions(&self) -> Vec<(&str, &str)> {
        self.model.net().transitions().map(|transition| self.id_and_label(transition)).collect()
    }

    fn notes(&self) -> Vec<PlainNote> {
        plain(self.model.notes())
    }

    fn run(&self, py: Python<'_>, command: &str, keywords: Bound<'_, PyDict>) -> PyResult<Report> {
        let mut given = Keywords::new(keywords);
        let command = commands::of(command, &mut given)?;
        let (marking, mut context) = (given.input("marking")?, given.context()?);
        let (outputs, mut options) = (given.outputs()?, given.file_options()?);
        let has_files = !given.files.is_empty() || !outputs.is_empty();
        let is_small = !has_files && self.model.net().arcs().len() + given.text < SMALL;
        let mut inputs = given.finish()?;
        inputs.extend(self.file.clone());
        let outputs = Outputs::plan(outputs, &inputs, None).map_err(raise)?;
        let work = |budget: &Budget| {
            (context.budget, options.budget) = (budget.clone(), budget.clone());
            let model = marking.iter().try_fold(self.model.clone(), lfs_api::Model::with_marking)?;
            let mut report = command(&model, &context)?;
            report.deliver(&outputs, &options)?;
            Ok(report)
        };
        let report = if is_small { probably_quick(py, work) } else { interruptible(py, work) }?;
        Ok(Report { report, inputs })
    }
}

impl Model {
    fn id_and_label(&self, node: impl Into<NodeId>) -> (&str, &str) {
        let node = self.model.net().node(node);
        (node.id(), node.label())
    }
}
