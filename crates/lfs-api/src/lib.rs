//! The commands of `lfs-tool`, as a library.
//!
//! Each command is a module with a `Request` and a `run`, which takes a [`Model`] and a [`Context`] and returns a
//! [`Report`]. The report's fields are the keys of the command's JSON, and it can give its text and its pictures.
//!
//! ```
//! use lfs_api::{Context, Format, Input, Model, ReadOptions, Verdict, solve};
//!
//! let text = Input::text("pl flour (2)\ntr bake flour*2 -> bread\ntr sell bread ->");
//! let model = Model::read(&text, &ReadOptions::default())?;
//!
//! let mut request = solve::Request::default();
//! request.counts = Some(Input::text("sell=1,bake=1"));
//! let report = solve::run(&model, &request, &Context::default())?;
//!
//! assert!(matches!(report.verdict, Verdict::Found));
//! assert!(report.to_json().contains(r#""sequence": ["bake","sell"]"#));
//! assert!(report.text().to_string().starts_with("bake sell\n"));
//! assert!(report.file(Format::Svg)?.contains("<svg"));
//! # Ok::<(), lfs_api::Error>(())
//! ```

mod commands;
mod conditions;
mod context;
mod error;
mod files;
mod input;
mod job;
mod json;
mod memory;
mod model;
mod named;
mod names;
mod output;
mod report;
#[cfg(test)]
mod schema;
mod text;
mod times;
mod verdict;

pub use lfs_draw::{DotOptions, Outcome};
pub use lfs_formats::{Format as EditorFormat, Limits, ReadOptions, Source};
pub use lfs_net as net;
pub use lfs_solve::{Method, Progress, STRATEGIES};

pub use self::commands::*;
pub use self::conditions::Bounds;
pub use self::context::Context;
pub use self::error::Error;
pub use self::files::{FileOptions, Files, Format};
pub use self::input::Input;
pub use self::json::{SCHEMA, write_json};
pub use self::memory::affordable_reading;
pub use self::model::Model;
pub use self::named::{Digits, Named};
pub use self::names::Names;
pub use self::output::{Output, Outputs};
pub use self::report::{Answer, Note, Report};
pub use self::text::{Section, Stream, Text};
pub use self::verdict::{Reason, Verdict};
