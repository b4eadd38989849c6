//! A thread that shows progress, and that ends the process at a limit if the work does not.
//!
//! The library stops by itself, but it cannot while it waits for input or is inside another crate.

use std::io::IsTerminal;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use weald::report::outcome::LIMIT_REACHED;
use weald::report::style::show_size;
use weald::{Budget, Limit};

const PATROL_EVERY: Duration = Duration::from_millis(10);
/// Near the memory limit the patrol is quicker, so that memory that grows by this many bytes in a
/// microsecond is still caught in time.
const FASTEST_GROWTH: u64 = 4000;
const QUICKEST_PATROL: Duration = Duration::from_micros(500);
const TICK_EVERY: Duration = Duration::from_millis(100);
const PROGRESS_AFTER: Duration = Duration::from_millis(500);
/// How long the library has to report a timeout itself.
const GRACE: Duration = Duration::from_millis(400);

/// Reports a limit and the step at work, and gives the exit code.
type Report = Box<dyn Fn(Limit, &str) -> i32 + Send + Sync>;

/// What to watch, and how to stop.
pub struct Watch {
    pub budget: Budget,
    pub timeout: Option<Duration>,
    pub max_memory: Option<u64>,
    pub progress: bool,
    pub report: Report,
}

enum Display {
    Idle,
    Showing(ProgressBar),
    /// Results are being printed, and a progress line would get in their way.
    Off,
    /// The outcome is being reported, and must not be cut short.
    Done,
}

static WATCH: OnceLock<Watch> = OnceLock::new();
static DISPLAY: Mutex<Display> = Mutex::new(Display::Idle);

pub fn start(watch: Watch) {
    let watch = WATCH.get_or_init(|| watch);
    // Without the thread there is still the library's own watch, so a failure here is no error.
    _ = std::thread::Builder::new().stack_size(256 << 10).spawn(|| patrol(watch));
}

fn patrol(watch: &Watch) {
    let (started, progress) = (Instant::now(), watch.progress && std::io::stderr().is_terminal());
    // Half of the library's own margin, so that the library stops first where it can.
    let ceiling = watch.max_memory.map_or(u64::MAX, |limit| limit - (limit / 20).min(16 << 20));
    let (mut resident, mut ticked) = (0, started);
    loop {
        let headroom = Duration::from_micros(ceiling.saturating_sub(resident) / FASTEST_GROWTH);
        std::thread::sleep(headroom.clamp(QUICKEST_PATROL, PATROL_EVERY));
        resident = memory_stats::memory_stats()
            .and_then(|stats| stats.physical_mem.try_into().ok())
            .unwrap_or(0);
        let mut display = DISPLAY.lock().unwrap_or_else(PoisonError::into_inner);
        let late =
            watch.timeout.is_some_and(|timeout| started.elapsed() > timeout.saturating_add(GRACE));
        if matches!(*display, Display::Done) {
            return;
        } else if late || resident > ceiling {
            clear(&mut display, Display::Done);
            stop(watch, if late { Limit::Time } else { Limit::Memory });
        }
        if progress && matches!(*display, Display::Idle) && started.elapsed() > PROGRESS_AFTER {
            let style =
                ProgressStyle::with_template("{spinner} {elapsed:>3} {prefix:>6} {wide_msg}");
            let bar = ProgressBar::new_spinner().with_elapsed(started.elapsed());
            *display = Display::Showing(
                bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner())),
            );
        }
        if let Display::Showing(bar) = &*display
            && ticked.elapsed() >= TICK_EVERY
        {
            ticked = Instant::now();
            bar.set_prefix(show_size(resident));
            bar.set_message(watch.budget.current_step().unwrap_or_default());
            bar.tick();
        }
    }
}

fn stop(watch: &Watch, limit: Limit) -> ! {
    let step = watch.budget.current_step().unwrap_or_else(|| "reading the input".to_owned());
    std::process::exit((watch.report)(limit, &step))
}

fn clear(display: &mut Display, next: Display) {
    if let Display::Showing(bar) = std::mem::replace(display, next) {
        bar.finish_and_clear();
    }
}

/// Takes the progress line away for good. Limits still apply.
pub fn hide_progress() {
    let mut display = DISPLAY.lock().unwrap_or_else(PoisonError::into_inner);
    if !matches!(*display, Display::Done) {
        clear(&mut display, Display::Off);
    }
}

/// Does a short piece of work, during which a limit does not end the process.
pub fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    let _display = DISPLAY.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Ends the watch, because the outcome is known.
pub fn stand_down() {
    clear(&mut DISPLAY.lock().unwrap_or_else(PoisonError::into_inner), Display::Done);
}

/// Called when the system refuses an allocation.
#[cold]
pub fn out_of_memory() -> ! {
    static REPORTER: OnceLock<usize> = OnceLock::new();
    thread_local!(static THIS_THREAD: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    // Reporting allocates a little. If that is refused too, all that is left is the exit code.
    let again = THIS_THREAD.replace(true);
    if !again && REPORTER.set(0).is_err() {
        std::thread::sleep(Duration::from_secs(1));
    }
    match WATCH.get() {
        Some(watch) if !again => stop(watch, Limit::Memory),
        _ => std::process::exit(LIMIT_REACHED.into()),
    }
}
