//! Asks cargo about the workspace, and has it build the binary.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

pub(crate) const TOOL: &str = "lfs-tool";
/// It holds the command too.
pub(crate) const PYTHON: &str = "lfs-python";

#[derive(Debug, Deserialize)]
pub(crate) struct Metadata {
    pub(crate) target_directory: PathBuf,
    packages: Vec<Package>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) license: Option<String>,
    pub(crate) rust_version: Option<String>,
    pub(crate) manifest_path: PathBuf,
    /// None for the workspace's own crates.
    pub(crate) source: Option<String>,
}

impl Metadata {
    pub(crate) fn load() -> Result<Self> {
        Ok(serde_json::from_slice(&output_of(cargo().args(["metadata", "--locked", "--format-version", "1"]))?)?)
    }

    /// The crates that go into `package` when it is built for `target`, which may be `all`.
    pub(crate) fn shipped(&self, package: &str, target: &str) -> Result<Vec<&Package>> {
        let arguments = ["tree", "--locked", "--edges", "normal", "--prefix", "none", "--package", package];
        let tree = String::from_utf8(output_of(cargo().args(arguments).args(["--target", target]))?)?;
        let listed: BTreeSet<_> = tree.lines().map(|line| line.split(' ').take(2).collect::<Vec<_>>()).collect();
        let is_listed = |package: &&Package| listed.contains(&vec![&*package.name, &format!("v{}", package.version)]);
        let shipped: Vec<_> = self.packages.iter().filter(is_listed).collect();
        ensure!(shipped.len() == listed.len(), "cargo tree and cargo metadata disagree on the crates");
        Ok(shipped)
    }

    /// Builds the binary, and returns its path.
    pub(crate) fn build(&self, profile: &str) -> Result<PathBuf> {
        output_of(cargo().args(["build", "--locked", "--package", TOOL, "--profile", profile]))?;
        let folder = self.target_directory.join(if profile == "dev" { "debug" } else { profile });
        Ok(folder.join(TOOL).with_extension(std::env::consts::EXE_EXTENSION))
    }
}

pub(crate) fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the workspace")
}

/// This machine's target triple.
pub(crate) fn host() -> Result<String> {
    Ok(String::from_utf8(output_of(Command::new("rustc").args(["--print", "host-tuple"]))?)?.trim().to_owned())
}

/// Runs a command that must succeed. What it says on standard error is passed on.
pub(crate) fn output_of(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed with {}", output.status);
    Ok(output.stdout)
}

pub(crate) fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(workspace_root());
    command
}
