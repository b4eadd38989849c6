//! How much memory the system lets this process have.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::budget::Budget;

impl Budget {
    /// A limit for [`Budget::with_max_memory`]: nine tenths of what the machine, this process's
    /// cgroups and its resource limits allow. It is known only on Linux.
    pub fn available_memory() -> Option<u64> {
        let machine =
            field(&read("/proc/meminfo"), "MemAvailable:").map(|kilobytes| kilobytes << 10);
        // Address space is reserved ahead of use, so less of such a limit can become resident.
        let limits = read("/proc/self/limits");
        let process = ["Max address space", "Max data size"]
            .map(|name| field(&limits, name).map(|bytes| bytes / 4 * 3));
        let all = process.into_iter().chain([machine]).flatten().chain(cgroup_limits());
        all.min().map(|bytes| bytes / 10 * 9)
    }
}

/// The limits of this process's cgroups and of those around them, in either version of cgroups.
fn cgroup_limits() -> Vec<u64> {
    let mut limits = Vec::new();
    for line in read("/proc/self/cgroup").lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        for folder in Path::new(group.trim_start_matches('/')).ancestors() {
            limits.extend(number(&read(Path::new(root).join(folder).join(file))));
        }
    }
    limits
}

/// A file's text, which is empty if it cannot be read.
fn read(path: impl AsRef<Path>) -> String {
    // These files claim to be empty, and would otherwise be read a few bytes at a time.
    let mut text = String::with_capacity(4096);
    let read = File::open(path).and_then(|mut file| file.read_to_string(&mut text));
    read.map(|_| text).unwrap_or_default()
}

/// The number after `name`, on the line that starts with it.
fn field(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| number(line.strip_prefix(name)?))
}

fn number(text: &str) -> Option<u64> {
    text.split_whitespace().next()?.parse().ok()
}
