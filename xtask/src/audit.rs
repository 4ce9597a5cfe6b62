//! Checks that every crate in the binary or the wheel may be shipped under our licence, and builds on our oldest Rust.

use anyhow::{Result, ensure};
use spdx::{Expression, ParseMode};

use crate::cargo::{Metadata, PYTHON, Package};

/// These ask only that their notices go with the binary, and `dist` sees to that.
const PERMISSIVE: [&str; 7] = ["MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "ISC", "Unicode-3.0", "Zlib"];
const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");

pub(crate) fn run() -> Result<()> {
    let metadata = Metadata::load()?;
    let shipped = metadata.shipped(PYTHON, "all")?;
    let faults: Vec<_> = shipped.iter().flat_map(|package| faults(package)).collect();
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    println!("{} crates have permissive licences, and none asks for more than Rust {OLDEST_RUST}", shipped.len());
    Ok(())
}

fn faults(package: &Package) -> Vec<String> {
    let mut faults = Vec::new();
    let license = package.license.as_deref().unwrap_or("not stated");
    if !is_permissive(license) {
        faults.push(format!("its licence is {license}"));
    }
    if let Some(needed) = package.rust_version.as_deref().filter(|needed| release(needed) > release(OLDEST_RUST)) {
        faults.push(format!("it needs Rust {needed}, but we promise {OLDEST_RUST}"));
    }
    let lacks = |file: &&str| !package.manifest_path.with_file_name(file).is_file();
    if let Some(file) = ["LICENSE-MIT", "LICENSE-APACHE"].into_iter().find(lacks).filter(|_| package.source.is_none()) {
        faults.push(format!("its package would lack {file}"));
    }
    faults.into_iter().map(|fault| format!("{} {}: {fault}", package.name, package.version)).collect()
}

fn is_permissive(license: &str) -> bool {
    Expression::parse_mode(license, ParseMode::LAX).is_ok_and(|expression| {
        expression.evaluate(|term| term.license.id().is_some_and(|id| PERMISSIVE.contains(&id.name)))
    })
}

fn release(version: &str) -> [u32; 3] {
    let mut numbers = version.split('.').map(|number| number.parse().unwrap_or(u32::MAX));
    [(); 3].map(|()| numbers.next().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_permissive_choice_is_enough() {
        assert!(["MIT/Apache-2.0", "MIT OR GPL-3.0-only", "(MIT OR ISC) AND Zlib"].into_iter().all(is_permissive));
        assert!(!["MIT AND GPL-3.0-only", "MPL-2.0", "not stated"].into_iter().any(is_permissive));
    }

    #[test]
    fn versions_compare_as_numbers() {
        assert!(release("1.100") > release("1.95.1") && release("1.95.1") > release("1.95"));
        assert_eq!(release("1.95"), release("1.95.0"));
    }
}
