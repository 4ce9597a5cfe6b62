//! How much memory may be used when the user does not say.

use std::sync::LazyLock;

use crate::ReadOptions;

/// Asking the system takes longer than a small solve.
static LIMIT: LazyLock<Option<u64>> = LazyLock::new(|| system_limits().into_iter().flatten().min());

/// `usual`, or a quarter of what the system lets this process have if that is less. The rest is for the net, the
/// threads' stacks and heaps, and tables that double.
pub(crate) fn affordable(usual: usize) -> usize {
    LIMIT.and_then(|bytes| usize::try_from(bytes / 4).ok()).map_or(usual, |share| share.min(usual))
}

/// The default options, for no larger a file than the system's memory limit leaves room to read. Running out of memory
/// cannot be caught, so it is better to refuse the file.
pub fn affordable_reading() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.limits.bytes = options.limits.bytes.min(LIMIT.map_or(u64::MAX, |bytes| bytes / 8));
    options
}

/// Those of `ulimit -v`, of `ulimit -d`, and of a container.
#[cfg(target_os = "linux")]
fn system_limits() -> [Option<u64>; 3] {
    use rustix::process::{Resource, getrlimit};
    let container = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok().and_then(|text| text.trim().parse().ok());
    [getrlimit(Resource::As).current, getrlimit(Resource::Data).current, container]
}

#[cfg(not(target_os = "linux"))]
fn system_limits() -> [Option<u64>; 0] {
    []
}
