//! Holds the libraries' public API to that of the releases, which `fixtures/api` lists.
//!
//! Each line of a list must still be there, and a type that users can match or build in full must not have grown.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use clap::Args;
use public_api::tokens::Token;

use crate::cargo::{self, Metadata};

/// Set when cargo calls this program in place of rustdoc.
pub(crate) const AS_RUSTDOC: &str = "XTASK_AS_RUSTDOC";

/// Programs cannot name these traits, and the compiler may change them.
const UNSTABLE: [&str; 3] = ["Freeze", "StructuralPartialEq", "UnsafeUnpin"];

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// At a release: print the list of this crate, to be kept as fixtures/api/CRATE.txt
    #[arg(long, value_name = "CRATE")]
    list: Option<String>,
    /// The workspace to look at [default: this one]
    #[arg(long, value_name = "FOLDER")]
    workspace: Option<PathBuf>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let (root, target) = (cargo::workspace_root(), Metadata::load()?.target_directory);
    let mut doc = cargo::cargo();
    doc.current_dir(options.workspace.as_deref().unwrap_or(root));
    doc.args(["doc", "--workspace", "--lib", "--no-deps", "--locked", "--target-dir"]).arg(&target);
    doc.env("RUSTDOCFLAGS", "-Z unstable-options --output-format json");
    cargo::output_of(doc.env("RUSTDOC", std::env::current_exe()?).env(AS_RUSTDOC, "1"))?;
    let items_of = |name: &str| items(&target.join("doc").join(name.replace('-', "_")).with_extension("json"));

    if let Some(name) = &options.list {
        items_of(name)?.iter().for_each(|item| println!("{item}"));
        return Ok(());
    }
    let (mut promised, mut breaks) = (0, Vec::new());
    for list in fs::read_dir(root.join("fixtures/api"))? {
        let list = list?.path();
        let released: BTreeSet<String> = fs::read_to_string(&list)?.lines().map(str::to_owned).collect();
        breaks.extend(compare(&released, &items_of(&list.file_stem().unwrap_or_default().to_string_lossy())?));
        promised += released.len();
    }
    ensure!(breaks.is_empty(), "the public API has broken:\n{}", breaks.join("\n"));
    println!("all {promised} released items are as they were");
    Ok(())
}

/// rustdoc's JSON is not stable yet. Unlocking it for cargo as a whole would rebuild every dependency.
pub(crate) fn rustdoc() -> Result<ExitCode> {
    let status = Command::new("rustdoc").args(std::env::args_os().skip(1)).env("RUSTC_BOOTSTRAP", "1").status()?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// A line for each public item. Paths lose their modules, which are private in our libraries and may change.
fn items(json: &Path) -> Result<BTreeSet<String>> {
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build();
    let line = |item: &public_api::PublicItem| {
        let (tokens, mut line, mut at): (Vec<&Token>, _, _) = (item.tokens().collect(), String::new(), 0);
        while let Some(token) = tokens.get(at) {
            let is_module = token.text().starts_with(char::is_lowercase)
                && tokens.get(at + 1).is_some_and(|next| next.text() == "::");
            if !is_module {
                line += token.text();
            }
            at += if is_module { 2 } else { 1 };
        }
        line
    };
    let lines = api.with_context(|| format!("cannot read {}", json.display()))?.items().map(line).collect::<Vec<_>>();
    Ok(lines.into_iter().filter(|line| UNSTABLE.iter().all(|name| !line.contains(name))).collect())
}

fn compare(released: &BTreeSet<String>, current: &BTreeSet<String>) -> Vec<String> {
    let gone = released.difference(current).map(|item| format!("gone or changed: {item}"));
    let grown = current.difference(released).filter(|item| owner(item).is_some_and(|owner| is_closed(owner, released)));
    gone.chain(grown.map(|item| format!("new in an exhaustive type: {item}"))).collect()
}

/// The type or variant that `item` is a field or a variant of.
fn owner(item: &str) -> Option<&str> {
    let path = item.trim_start_matches("#[non_exhaustive] ").strip_prefix("pub ")?.split([' ', '(']).next()?;
    path.rsplit_once("::").map(|(owner, _)| owner)
}

/// Whether a program may name all that `owner` holds: it lacks `#[non_exhaustive]`, and shows fields or variants.
fn is_closed(owner: &str, released: &BTreeSet<String>) -> bool {
    let declares = |item: &String| {
        let name = ["pub enum ", "pub struct ", "pub "].iter().find_map(|start| item.strip_prefix(start));
        name.and_then(|name| name.split(['<', '(']).next()) == Some(owner)
    };
    released.iter().any(declares) && released.iter().any(|item| self::owner(item) == Some(owner))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_program_would_notice_is_a_break() {
        let set = |items: &[&str]| items.iter().map(|&item| item.to_owned()).collect::<BTreeSet<_>>();
        let released = [
            "pub enum Step",
            "pub Step::Repeat",
            "pub Step::Repeat::times: u64",
            "#[non_exhaustive] pub enum Stop",
            "pub Stop::Limit",
            "pub struct Point",
            "pub Point::x: f64",
            "pub struct Net",
        ];
        let breaks_with = |item| compare(&set(&released), &set(&[&released[..], &[item]].concat())).len();
        assert_eq!(["pub Step::Skip(u8)", "pub Step::Repeat::at: u8", "pub Point::z: f64"].map(breaks_with), [1; 3]);
        assert_eq!(
            ["pub Stop::Stuck", "pub fn Step::is_empty(&self) -> bool", "pub Net::x: u8"].map(breaks_with),
            [0; 3]
        );
        assert_eq!(compare(&set(&released), &set(&released[1..])), ["gone or changed: pub enum Step"]);
    }
}
