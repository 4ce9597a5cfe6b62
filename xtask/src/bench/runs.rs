//! The counts of random runs on real nets: their structure is the user's, and an order exists.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use lfs_formats::{ReadOptions, Source, read};
use lfs_net::{Net, hindrances};

use super::runner::Question;

const LENGTHS: [u64; 3] = [100, 1000, 10_000];

/// Each with its name. Files that are no nets are passed over.
pub(super) fn on_nets_in(folder: &Path, rng: &mut Rng) -> Result<Vec<(String, Question)>> {
    let entries = fs::read_dir(folder).with_context(|| folder.display().to_string())?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let (mut questions, options) = (Vec::new(), ReadOptions::default());
    for path in paths.iter().filter(|path| path.is_file()) {
        let (name, file) = (path.file_prefix().unwrap_or_default().to_string_lossy(), fs::read(path)?);
        let source = Source::from_bytes(&name, file.clone(), &options.limits);
        let Ok(model) = source.and_then(|source| read(&source, &options)) else { continue };
        for length in LENGTHS {
            let counts = random_run(&model.net, length, rng);
            let fired: u64 = counts.iter().sum();
            questions.push((format!("{name} ({fired})"), Question { file: file.clone(), counts, has_order: true }));
            if fired < length {
                break;
            }
        }
    }
    questions.retain(|(_, question)| question.counts.iter().sum::<u64>() >= 20);
    ensure!(!questions.is_empty(), "no net in {} has a run of 20 firings", folder.display());
    Ok(questions)
}

fn random_run(net: &Net, length: u64, rng: &mut Rng) -> Vec<u64> {
    let (mut marking, mut counts) = (net.initial_marking().clone(), vec![0; net.transitions().len()]);
    for _ in 0..length {
        let enabled: Vec<_> = net.transitions().filter(|&t| hindrances(net, &marking, t).next().is_none()).collect();
        let Some(transition) = rng.choice(enabled) else { break };
        net.inputs(transition).iter().for_each(|&(place, weight)| marking[place] -= weight);
        net.outputs(transition).iter().for_each(|&(place, weight)| marking[place] += weight);
        counts[transition.index()] += 1;
    }
    counts
}
