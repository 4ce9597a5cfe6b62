//! Prints what `lfs-tool analyze fixtures/workshop.pnml --json` prints. It is the README's example.
#![expect(clippy::print_stdout, reason = "an example is a program")]

use lfs_api::{Context, Error, Model, analyze};

fn main() -> Result<(), Error> {
    let model = Model::open("fixtures/workshop.pnml")?;
    let report = analyze::run(&model, &analyze::Request::default(), &Context::default())?;
    print!("{}", report.to_json());
    Ok(())
}
