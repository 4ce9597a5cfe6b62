//! Where no two steps take from one place, nothing beats firing each as soon as it can. Such a run comes to repeat
//! itself if the net is bounded (Ghamarian and others 2006), which Brent's method (1980) notices.

use lfs_internal::Meter;

use super::kernel::Kernel;
use super::ratio::Ratio;
use crate::MOST_FIRINGS;
use crate::dispatch::Dispatcher;
use crate::timed::{Ticks, TimedNet};

/// The part of the run that repeats, the time that it takes, and the starts of its firings.
pub(super) fn run(net: &TimedNet, counts: &[usize], meter: &mut Meter) -> Option<(Kernel, Ratio, Vec<i128>)> {
    if net.takers.iter().any(|takers| takers.len() > 1) || net.steps.iter().any(|step| step.takes.is_empty()) {
        return None;
    }
    let urgency = vec![0; net.steps.len()];
    let mut run = Dispatcher::new(net, &net.marking, vec![usize::MAX; net.steps.len()], &urgency);
    let mut kernel = Kernel::new(net, Vec::new());
    let (mut starts, mut remembered, mut since) = (Vec::new(), None, 0);
    let (mut looks, mut next_memory) = (0, 1);
    while kernel.order.len() < MOST_FIRINGS {
        let step = run.next()?;
        meter.spend(20 * net.arcs_per_step()).ok()?;
        kernel.order.push(step);
        starts.push(run.now.into());
        if step > 0 || !(usize::MAX - run.left[0]).is_multiple_of(counts[0]) {
            continue;
        }
        let mut coming: Vec<(Ticks, _, _)> =
            run.coming.iter().map(|entry| (entry.0.0 - run.now, entry.0.1, entry.0.2)).collect();
        coming.sort_unstable();
        meter.spend(8 * coming.len() + run.ready.len()).ok()?;
        let state = Some((run.ready.clone(), coming));
        if state == remembered {
            let fired = net.counts_of(&kernel.order);
            kernel.rounds = fired[0] / counts[0];
            let is_even = fired.iter().zip(counts).all(|(&fired, &count)| fired == kernel.rounds * count);
            return is_even.then(|| (kernel, Ratio::new((run.now - since).into(), 1), starts));
        }
        looks += 1;
        if looks == next_memory {
            (remembered, since, next_memory) = (state, run.now, 2 * next_memory);
            std::mem::take(&mut kernel.order).into_iter().for_each(|step| kernel.advance(net, step));
            starts.clear();
        }
    }
    None
}
