//! The commands in the manual print what the manual says.
//!
//! Each line that starts with `$ ` in a `console` block is run by the shell, in one scratch folder for each page.
//! `UPDATE_DOCS=1 cargo test -p lfs-tool docs` rewrites the pages with what the commands print now.

use std::fs;
use std::process::{Command, Stdio};

use crate::harness::{BINARY, Desk, root};

#[test]
fn readme() {
    check_page("README.md");
}

#[test]
fn guide() {
    check_page("docs/guide.md");
}

#[test]
fn behaviour() {
    check_page("docs/behaviour.md");
}

#[test]
fn schedules() {
    check_page("docs/schedules.md");
}

#[test]
fn json() {
    check_page("docs/json.md");
}

#[test]
fn certificates() {
    check_page("docs/certificates.md");
}

fn check_page(page: &str) {
    let path = root().join(page);
    let written = fs::read_to_string(&path).unwrap();
    assert!(written.contains("```console\n$ "), "{page} has no commands");
    let current = with_current_output(&written);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, current).unwrap();
    } else if let Some((line, (says, prints))) =
        (1..).zip(written.lines().zip(current.lines())).find(|(_, (a, b))| a != b)
    {
        panic!("{page}:{line} says\n{says}\nbut the command prints\n{prints}\nUPDATE_DOCS=1 rewrites the page");
    }
}

fn with_current_output(page: &str) -> String {
    let (desk, mut current, mut in_console) = (Desk::new(), String::new(), false);
    for line in page.lines() {
        if line.starts_with("```") {
            in_console = line == "```console";
        } else if in_console {
            current.extend(line.strip_prefix("$ ").map(|command| format!("{line}\n{}", output_of(&desk, command))));
            continue;
        }
        current += &format!("{line}\n");
    }
    current
}

fn output_of(desk: &Desk, command: &str) -> String {
    // Neither the machine's cores nor its load may change the output.
    let tool = "\"$0\" --threads 2 --timeout 0 ";
    let script = format!("exec 2>&1; {}", command.replace("lfs-tool ", tool));
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, BINARY]).current_dir(desk.path("")).stdin(Stdio::null());
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

#[test]
fn the_readme_has_the_example_that_ci_runs() {
    let example = fs::read_to_string(root().join("crates/lfs-api/examples/analyze.rs")).unwrap();
    let (_, code) = example.split_once("\n\n").unwrap();
    assert!(fs::read_to_string(root().join("README.md")).unwrap().contains(&format!("```rust\n{code}```")));
}
