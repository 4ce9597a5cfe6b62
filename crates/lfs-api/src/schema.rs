//! Generates `docs/schema.json` from the reports' types. `UPDATE_DOCS=1 cargo test -p lfs-api schema` rewrites it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Serialize;

use crate::named::Spell;
use crate::{
    Named, Report, analyze, behaviour, check, check_proof, convert, error, info, invariants, min_marking, reach,
    schedule, solve,
};

/// What lfs-tool prints with --json. Later versions may add keys, and values of kind, code, method and their like.
#[derive(JsonSchema)]
#[schemars(untagged, title = "The output of lfs-tool")]
#[expect(dead_code, clippy::large_enum_variant, reason = "only its shape is wanted")]
enum Output {
    Analyze(Report<analyze::Analysis>),
    Behaviour(Report<behaviour::Examined>),
    Check(Report<check::Checked>),
    CheckProof(Report<check_proof::CheckedProof>),
    Convert(Report<convert::Converted>),
    Generate { schema: u32, text: String },
    Info(Report<info::Overview>),
    Invariants(Report<invariants::Listing>),
    MinMarking(Report<min_marking::Minimised>),
    Reach(Report<reach::Reached>),
    Schedule(Report<schedule::Scheduled>),
    Solve(Report<solve::Solved>),
    Error(error::ErrorReport<'static>),
}

/// A whole number of any size for each of some nodes, by id. The other nodes have 0.
#[derive(JsonSchema)]
#[expect(dead_code, reason = "only its shape is wanted")]
pub(crate) struct Vector(BTreeMap<String, u128>);

/// The id of a transition that fires, or a sequence that fires several times.
#[derive(JsonSchema)]
#[schemars(untagged)]
#[expect(dead_code, reason = "only its shape is wanted")]
pub(crate) enum Step {
    Fire(String),
    Repeat { repeat: u64, sequence: Vec<Step> },
}

/// A whole time, or a fraction such as 7/2.
#[derive(JsonSchema)]
#[schemars(untagged)]
#[expect(dead_code, reason = "only its shape is wanted")]
pub(crate) enum Time {
    Whole(u64),
    Fraction(String),
}

pub(crate) trait Value: Serialize + JsonSchema {}

impl<T: Serialize + JsonSchema> Value for T {}

impl<T: Spell> JsonSchema for Named<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        T::Shape::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<T::Shape>()
    }
}

#[test]
fn the_published_schema_is_that_of_the_types() {
    let schema = SchemaSettings::draft2020_12().for_serialize().into_generator().into_root_schema_for::<Output>();
    let current = serde_json::to_string_pretty(&schema).unwrap() + "\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/schema.json");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &current).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == current, "docs/schema.json is stale: UPDATE_DOCS=1 rewrites it");
}
