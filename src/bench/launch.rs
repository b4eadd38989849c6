//! Running one program once, under limits, and measuring it.
//!
//! A process's peak memory, as the kernel reports it, includes what it inherited before `exec`. So
//! the program is forked from a launcher, a fresh copy of weald that has allocated almost nothing.
//! The launcher also outlives an interrupted benchmark: when its standard input closes, it ends the
//! program with all its descendants and removes their scratch folder.

use std::io::{self, BufRead, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::kernel::error::{Error, Result};

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub program: String,
    pub arguments: Vec<String>,
    pub timeout: Duration,
    /// The limit on address space.
    pub max_memory: u64,
    pub discard_output: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Run {
    pub ending: Ending,
    pub time: Duration,
    pub peak_bytes: u64,
    /// Standard output and standard error together, without the middle if they are long.
    pub output: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Code(i32),
    Signal(i32),
    Timeout,
}

impl Job {
    /// Runs the job through a launcher. `weald` is this executable.
    pub fn run(&self, weald: &Path) -> Result<Run> {
        let ask = || -> io::Result<Result<Run, String>> {
            let mut command = Command::new(weald);
            command.args(["bench", "--launcher"]).stdin(Stdio::piped()).stdout(Stdio::piped());
            system::detach(&mut command);
            let mut launcher = command.spawn()?;
            let mut lifeline = launcher.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
            writeln!(lifeline, "{}", serde_json::to_string(self)?)?;
            Ok(serde_json::from_slice(&launcher.wait_with_output()?.stdout)?)
        };
        let reply = ask().map_err(|cause| Error::io("start", weald, &cause))?;
        reply.map_err(|cause| Error::io("run", Path::new(&self.program), &io::Error::other(cause)))
    }
}

/// The launcher's work: reads a job from standard input, and gives the reply.
pub fn serve() -> String {
    let run = || {
        let mut line = String::new();
        io::stdin().lock().read_line(&mut line)?;
        system::measure(&serde_json::from_str(&line)?)
    };
    serde_json::json!(run().map_err(|cause: io::Error| cause.to_string())).to_string()
}

// These calls go through libc and not rustix, which has neither the usage that `wait4` reports nor
// `getrusage`, and so cannot give a child's peak memory. The hooks before `exec` are unsafe in both.
#[cfg(unix)]
#[allow(unsafe_code, reason = "the standard library has no resource limits or usage")]
mod system {
    use std::io::{self, Read, Write};
    use std::os::unix::process::CommandExt;
    use std::process::{Command, Stdio};
    use std::sync::mpsc;
    use std::thread;
    use std::time::{Duration, Instant};

    use super::{Ending, Job, Run};

    /// At least this many bytes are kept from each end of the output.
    const KEPT: usize = 256 << 10;
    /// This many are read at once.
    const CHUNK: u64 = 1 << 20;

    /// Gives the process a group of its own, out of reach of the terminal's interrupt.
    pub fn detach(command: &mut Command) {
        command.process_group(0);
    }

    pub fn measure(job: &Job) -> io::Result<Run> {
        let scratch = tempfile::Builder::new().prefix("weald-bench-").tempdir()?;
        let (reader, writer) = io::pipe()?;
        let stdout = if job.discard_output { Stdio::null() } else { writer.try_clone()?.into() };
        let mut command = Command::new(&job.program);
        command.args(&job.arguments).current_dir(&scratch).env("NO_COLOR", "1");
        command.stdin(Stdio::null()).stdout(stdout).stderr(writer);
        detach(&mut command);
        limit(&mut command, job.max_memory);

        let (send_output, output) = mpsc::channel();
        thread::spawn(move || send_output.send(both_ends(reader)));
        // The guard is told the child's id, and then `None` when it is time to stop it.
        let (tell, told) = mpsc::channel();
        let (abandon, timeout) = (tell.clone(), job.timeout);
        thread::spawn(move || {
            _ = io::copy(&mut io::stdin(), &mut io::sink());
            abandon.send(None)
        });
        let guard = thread::spawn(move || {
            let first = told.recv().ok()?;
            if first.is_some() {
                _ = told.recv_timeout(timeout);
            }
            stop(first.or_else(|| told.iter().flatten().next())?);
            Some(())
        });

        let origin = Instant::now();
        let mut stamp = stamp_start(&mut command, origin)?;
        let pid = libc::pid_t::try_from(command.spawn()?.id()).map_err(io::Error::other)?;
        _ = tell.send(Some(pid));
        let ended = await_end(pid)?;
        _ = tell.send(None);
        _ = guard.join();
        drop(command);
        let mut nanoseconds = [0; size_of::<u128>()];
        stamp.read_exact(&mut nanoseconds)?;
        let time = ended - (origin + Duration::from_nanos_u128(u128::from_ne_bytes(nanoseconds)));
        let (status, peak_bytes) = reap(pid)?;
        let ending = if time >= timeout {
            Ending::Timeout
        } else if libc::WIFEXITED(status) {
            Ending::Code(libc::WEXITSTATUS(status))
        } else {
            Ending::Signal(libc::WTERMSIG(status))
        };
        // A descendant that has left the group could keep the pipe open for ever.
        let output = output.recv_timeout(Duration::from_secs(5)).unwrap_or_default();
        Ok(Run { ending, time: time.min(timeout), peak_bytes, output })
    }

    /// Ends a child that has not been reaped, and its process group.
    fn stop(pid: libc::pid_t) {
        // SAFETY: no memory is passed, and until the child is reaped its id is its own.
        unsafe {
            libc::killpg(pid, libc::SIGKILL);
            libc::kill(pid, libc::SIGKILL);
        }
    }

    /// Has the child write the nanoseconds since `origin` just before `exec`. Forking takes as long
    /// as a small problem does, and is no part of the program's time.
    fn stamp_start(command: &mut Command, origin: Instant) -> io::Result<io::PipeReader> {
        let (reader, mut writer) = io::pipe()?;
        let stamp = move || writer.write_all(&origin.elapsed().as_nanos().to_ne_bytes());
        // SAFETY: reading the clock and writing to a pipe take no lock and allocate nothing.
        unsafe { command.pre_exec(stamp) };
        Ok(reader)
    }

    /// Lowers the child's address space to `bytes`, and turns off core dumps, which take long.
    /// The hook also makes `spawn` fork, where `vfork` would count all of this process's pages.
    fn limit(command: &mut Command, bytes: u64) {
        let bytes = libc::rlim_t::try_from(bytes).unwrap_or(libc::rlim_t::MAX);
        // SAFETY: between fork and exec the hook only makes system calls, on a value that it owns.
        unsafe {
            command.pre_exec(move || {
                for (resource, most) in [(libc::RLIMIT_AS, bytes), (libc::RLIMIT_CORE, 0)] {
                    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
                    let known = libc::getrlimit(resource, &mut limit) == 0;
                    limit.rlim_cur = limit.rlim_cur.min(most);
                    if !known || libc::setrlimit(resource, &limit) != 0 {
                        return Err(io::Error::last_os_error());
                    }
                }
                Ok(())
            });
        }
    }

    /// Blocks until the child ends, and leaves it to be reaped.
    fn await_end(pid: libc::pid_t) -> io::Result<Instant> {
        let mut info = std::mem::MaybeUninit::<libc::siginfo_t>::zeroed();
        let flags = libc::WEXITED | libc::WNOWAIT;
        let id = libc::id_t::try_from(pid).map_err(io::Error::other)?;
        // SAFETY: `info` is valid for writing, and is never read.
        retry(|| unsafe { libc::waitid(libc::P_PID, id, info.as_mut_ptr(), flags) })?;
        Ok(Instant::now())
    }

    /// The child's status and peak resident memory.
    fn reap(pid: libc::pid_t) -> io::Result<(i32, u64)> {
        // SAFETY: `rusage` holds only integers, for which zero is valid.
        let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
        // SAFETY: both references are valid for writing.
        retry(|| unsafe { libc::wait4(pid, &mut status, 0, &mut usage) })?;
        let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
        Ok((status, u64::try_from(usage.ru_maxrss).unwrap_or(0) * unit))
    }

    fn retry(mut call: impl FnMut() -> i32) -> io::Result<()> {
        while call() == -1 {
            let cause = io::Error::last_os_error();
            if cause.kind() != io::ErrorKind::Interrupted {
                return Err(cause);
            }
        }
        Ok(())
    }

    /// Verdicts come first, or after an automaton that can take gigabytes to print.
    fn both_ends(mut reader: impl Read) -> String {
        let mut kept = Vec::new();
        while reader.by_ref().take(CHUNK).read_to_end(&mut kept).is_ok_and(|n| n > 0) {
            if kept.len() > 4 * KEPT {
                kept.drain(KEPT..kept.len() - KEPT);
            }
        }
        String::from_utf8_lossy(&kept).into_owned()
    }
}

#[cfg(not(unix))]
mod system {
    pub fn detach(_: &mut std::process::Command) {}

    pub fn measure(_: &super::Job) -> std::io::Result<super::Run> {
        Err(std::io::Error::other("measuring a program needs a Unix system"))
    }
}
