//! Hands a question to the binary, as a user's script would.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use tempfile::TempDir;

/// A net's file and an X.
pub(super) struct Question {
    pub(super) file: Vec<u8>,
    pub(super) counts: Vec<u64>,
    /// Whether that is known. "Impossible" then ends the benchmark.
    pub(super) has_order: bool,
}

pub(super) struct Runner {
    binary: PathBuf,
    folder: TempDir,
}

pub(super) struct Run {
    pub(super) verdict: Verdict,
    /// |δ| over |X|.
    pub(super) share_fired: f64,
    pub(super) seconds: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Verdict {
    Found,
    Impossible,
    Unknown,
}

#[derive(Deserialize)]
struct Answer {
    verdict: Verdict,
    length: f64,
    remaining: BTreeMap<String, f64>,
    #[serde(default)]
    certified: bool,
}

impl Runner {
    pub(super) fn new(binary: PathBuf) -> Result<Self> {
        Ok(Self { binary, folder: TempDir::new()? })
    }

    pub(super) fn solve(&self, question: &Question, options: &[&str], timeout: u32) -> Result<Run> {
        let (answer, seconds) = self.answer(question, options, timeout)?;
        let share_fired = answer.length / (answer.length + answer.remaining.values().sum::<f64>());
        Ok(Run { verdict: answer.verdict, share_fired, seconds })
    }

    /// The time that `check` takes over the certificate, if `solve` writes one in time.
    pub(super) fn certify(&self, question: &Question, timeout: u32) -> Result<Option<f64>> {
        if !self.answer(question, &["--proof", "proof"], timeout)?.0.certified {
            return Ok(None);
        }
        let (output, seconds) = self.time("check", &["--proof", "proof"], 0)?;
        ensure!(output.status.success(), "a certificate failed: {}", String::from_utf8_lossy(&output.stdout));
        Ok(Some(seconds))
    }

    /// The least of three times that it takes to find an order.
    pub(super) fn best_time(&self, question: &Question) -> Result<f64> {
        (0..3).try_fold(f64::MAX, |best, _| {
            let run = self.solve(question, &[], 60)?;
            ensure!(run.verdict == Verdict::Found, "no order was found");
            Ok(best.min(run.seconds))
        })
    }

    fn answer(&self, question: &Question, options: &[&str], timeout: u32) -> Result<(Answer, f64)> {
        fs::write(self.folder.path().join("counts"), serde_json::to_string(&question.counts)?)?;
        fs::write(self.folder.path().join("net"), &question.file)?;
        let (output, seconds) = self.time("solve", options, timeout)?;
        let answer: Answer = serde_json::from_slice(&output.stdout)
            .with_context(|| String::from_utf8_lossy(&output.stdout).into_owned())?;
        ensure!(!question.has_order || answer.verdict != Verdict::Impossible, "a wrong verdict with {options:?}");
        Ok((answer, seconds))
    }

    fn time(&self, name: &str, options: &[&str], timeout: u32) -> Result<(Output, f64)> {
        let mut command = Command::new(&self.binary);
        command.current_dir(&self.folder).args([name, "net", "--counts", "@counts", "--json"]);
        command.args(options).args(["--timeout", &timeout.to_string()]);
        let start = Instant::now();
        Ok((command.output()?, start.elapsed().as_secs_f64()))
    }
}
