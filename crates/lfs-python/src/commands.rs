//! Each command's request, from its keywords.

use lfs_api::invariants::Kind;
use lfs_api::{Answer, Context, Error, Model, Report, STRATEGIES};
use lfs_api::{analyze, behaviour, check, check_proof, convert, info, invariants, min_marking, reach, schedule, solve};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::keywords::Keywords;
use crate::report::AnyReport;

/// A command with its request.
pub(crate) type Command = Box<dyn Fn(&Model, &Context) -> Result<Box<dyn AnyReport>, Error> + Send + Sync>;

/// Fills a request's fields, and binds it to its command.
macro_rules! command {
    ($module:ident { $($field:ident: $value:expr),* $(,)? }) => {{
        let mut request = $module::Request::default();
        $(request.$field = $value;)*
        bind($module::run, request)
    }};
}

pub(crate) fn of(name: &str, given: &mut Keywords) -> PyResult<Command> {
    Ok(match name {
        "analyze" => command!(analyze {
            counts: given.input("counts")?,
            solver: given.solver()?,
            draw_order: given.flag("draw_order")?,
        }),
        "behaviour" => command!(behaviour { only: given.properties("only")?, require: given.properties("require")? }),
        "check" => command!(check {
            sequence: given.input("sequence")?,
            schedule: given.input("schedule")?,
            counts: given.input("counts")?,
            durations: given.input("durations")?,
            holds: given.input("holds")?,
            single_round: given.flag("single_round")?,
            exact: given.flag("exact")?,
        }),
        "check_proof" => command!(check_proof {
            proof: given.input("certificate")?,
            counts: given.input("counts")?,
            single_round: given.flag("single_round")?,
        }),
        "convert" => command!(convert {
            counts: given.input("counts")?,
            durations: given.input("durations")?,
            holds: given.input("holds")?,
            output: given.get("shown_as")?.unwrap_or_default(),
        }),
        "info" => command!(info { nodes: given.flag("nodes")? }),
        "invariants" => command!(invariants {
            only: given.choose_one("only", &[Kind::T, Kind::P], |kind| if kind == Kind::T { "t" } else { "p" })?,
            limit: given.get("limit")?.unwrap_or(invariants::Request::default().limit),
        }),
        "min_marking" => command!(min_marking {
            counts: given.input("counts")?,
            pin: given.input("pin")?.into_iter().collect(),
            only: given.input("only")?.into_iter().collect(),
            single_round: given.flag("single_round")?,
        }),
        "reach" => command!(reach { target: given.input("target")? }),
        "schedule" => command!(schedule {
            counts: given.input("counts")?,
            target: given.input("target")?,
            durations: given.input("durations")?,
            holds: given.input("holds")?,
            cyclic: given.flag("cyclic")?,
        }),
        "solve" => command!(solve {
            counts: given.input("counts")?,
            solver: given.solver()?,
            orders: given.get("orders")?,
            proof: given.flag("certify")?,
            stats: given.flag("stats")?,
            without: given.choose("without", STRATEGIES, |name| name)?.into_iter().map(str::to_owned).collect(),
        }),
        _ => return Err(PyValueError::new_err(format!("there is no command {name:?}"))),
    })
}

fn bind<R: Send + Sync + 'static, A: Answer + Send + Sync + 'static>(
    run: fn(&Model, &R, &Context) -> Result<Report<A>, Error>,
    request: R,
) -> Command {
    Box::new(move |model, context| Ok(Box::new(run(model, &request, context)?)))
}
