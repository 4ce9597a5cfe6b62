//! Builds the release archive and the Python wheel for this machine.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use clap::Args;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::cargo::{self, Metadata, PYTHON, Package, TOOL};

/// What `lfs-tool generate` prints, and where it goes in the archive.
const GENERATED: [(&str, &str); 6] = [
    ("man", "man/lfs-tool.1"),
    ("bash", "completions/lfs-tool.bash"),
    ("zsh", "completions/_lfs-tool"),
    ("fish", "completions/lfs-tool.fish"),
    ("powershell", "completions/_lfs-tool.ps1"),
    ("elvish", "completions/lfs-tool.elv"),
];

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// The cargo profile to build with
    #[arg(long, default_value = "release")]
    profile: String,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let (metadata, host) = (Metadata::load()?, cargo::host()?);
    let binary = metadata.build(&options.profile)?;
    let name = format!("{TOOL}-{}-{host}", env!("CARGO_PKG_VERSION"));

    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
    archive.mode(tar::HeaderMode::Deterministic);
    archive.append_path_with_name(&binary, Path::new(&name).join(binary.file_name().unwrap_or_default()))?;
    for file in documents()? {
        archive.append_path_with_name(cargo::workspace_root().join(&file), Path::new(&name).join(&file))?;
    }
    archive.append_dir_all(Path::new(&name).join("docs"), cargo::workspace_root().join("docs"))?;
    let mut texts = vec![("THIRD-PARTY-LICENSES", notices(&metadata.shipped(TOOL, &host)?)?.into_bytes())];
    for (what, file) in GENERATED {
        texts.push((file, cargo::output_of(Command::new(&binary).args(["generate", what]))?));
    }
    for (file, text) in texts {
        // The time and the owner are those that the other entries get.
        let mut header = tar::Header::new_gnu();
        header.set_metadata_in_mode(&fs::metadata(&binary)?, tar::HeaderMode::Deterministic);
        header.set_mode(0o644);
        header.set_size(text.len() as u64);
        archive.append_data(&mut header, Path::new(&name).join(file), text.as_slice())?;
    }

    let folder = metadata.target_directory.join("dist");
    fs::create_dir_all(&folder)?;
    let path = folder.join(format!("{name}.tar.gz"));
    fs::write(&path, archive.into_inner()?.finish()?)?;
    println!("{}", path.display());
    build_wheel(&notices(&metadata.shipped(PYTHON, &host)?)?, &options.profile, &folder)
}

/// pip fetches maturin, which packs every `LICENSE-*` of the crate.
fn build_wheel(notices: &str, profile: &str, folder: &Path) -> Result<()> {
    let package = cargo::workspace_root().join("crates").join(PYTHON);
    fs::write(package.join("LICENSE-THIRD-PARTY"), notices)?;
    let mut pip = Command::new(if cfg!(windows) { "python" } else { "python3" });
    pip.args(["-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir"]).args([folder, &package]);
    cargo::output_of(pip.env("MATURIN_PEP517_ARGS", format!("--locked --compatibility pypi --profile {profile}")))?;
    let is_wheel = |file: &&PathBuf| file.extension().is_some_and(|extension| extension == "whl");
    files_in(folder)?.iter().filter(is_wheel).for_each(|wheel| println!("{}", wheel.display()));
    Ok(())
}

/// The README, the licences, and the nets that the manual's examples use.
fn documents() -> Result<Vec<PathBuf>> {
    let mut files = ["README.md", "LICENSE-MIT", "LICENSE-APACHE"].map(PathBuf::from).to_vec();
    let nets = files_in(&cargo::workspace_root().join("fixtures"))?;
    files.extend(nets.iter().filter_map(|net| Some(Path::new("fixtures").join(net.file_name()?))));
    Ok(files)
}

/// The licence texts that the dependencies ask us to pass on.
fn notices(packages: &[&Package]) -> Result<String> {
    let mut text = String::new();
    for package in packages.iter().filter(|package| package.source.is_some()) {
        let license = package.license.as_deref().unwrap_or_default();
        text += &format!("======== {} {}: {license} ========\n\n", package.name, package.version);
        for file in files_in(&package.manifest_path.with_file_name(""))? {
            let name = file.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
            if ["LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE"].iter().any(|start| name.starts_with(start)) {
                text += &format!("{}\n", String::from_utf8_lossy(&fs::read(file)?));
            }
        }
    }
    Ok(text)
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|path| path.is_file());
    files.sort();
    Ok(files)
}
