//! Putting off the signals that would end the process in the middle of a write.

/// Puts off Ctrl-C, a hang-up and `kill` until `work` is done, and makes a limit on the size of
/// files an error.
#[cfg(unix)]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::{flag, low_level};

    const PUT_OFF: [i32; 4] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT];
    /// Whether no file is being written, and which signal came while one was, counted from 1.
    static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (idle, caught) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)));
        let ignored = ignored_signals().unwrap_or(0);
        // If a handler is refused, a signal can leave the temporary file, but never half a result.
        for (number, signal) in (1..).zip(PUT_OFF).filter(|(_, own)| ignored >> (own - 1) & 1 == 0)
        {
            _ = flag::register_usize(signal, caught.clone(), number)
                .and_then(|_| flag::register_conditional_default(signal, idle.clone()));
        }
        _ = flag::register(SIGXFSZ, Arc::default());
        (idle, caught)
    });
    let (idle, caught) = &*STATE;
    idle.store(false, SeqCst);
    let result = work();
    idle.store(true, SeqCst);
    if let number @ 1.. = caught.load(SeqCst) {
        _ = low_level::emulate_default_handler(PUT_OFF[number - 1]);
    }
    result
}

/// A bit for each signal that the parent has set to be ignored, as `nohup` does. Only Linux says.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(unix))]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}
