//! Output that may be too long to hold: lines of text, or the first field of a JSON object.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;

use serde_json::Value as Json;
use weald::report::outcome::Outcome;
use weald::{Error, Result};

use crate::context::Context;
use crate::output::LIST_IS_OPEN;
use crate::watchdog;

/// How much is written at once.
const BATCH: usize = 64 << 10;

pub struct Listing {
    json: bool,
    pending: String,
    items: u64,
    /// Whether anything has been written, and whether the reader has gone away.
    started: bool,
    abandoned: bool,
}

impl Listing {
    /// With `--json`, the items are the list `field`.
    pub fn new(context: &Context, field: &str) -> Listing {
        let json = context.settings.json;
        let pending = if json { format!("{{\"{field}\":[") } else { String::new() };
        Listing { json, pending, items: 0, started: false, abandoned: false }
    }

    pub fn items(&self) -> u64 {
        self.items
    }

    /// Whether more items are wanted, if there are to be at most `limit`.
    pub fn wants_more(&self, limit: Option<u64>) -> bool {
        !self.abandoned && limit.is_none_or(|limit| self.items < limit)
    }

    /// Adds a line, or with `--json` a value.
    pub fn push(&mut self, item: impl Display) -> Result<()> {
        let (before, after) =
            if self.json { (if self.items > 0 { "," } else { "" }, "") } else { ("", "\n") };
        _ = write!(self.pending, "{before}{item}{after}");
        self.items += 1;
        if self.pending.len() < BATCH { Ok(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Result<()> {
        watchdog::hide_progress();
        let write = || {
            let mut stdout = io::stdout().lock();
            stdout.write_all(self.pending.as_bytes()).and_then(|()| stdout.flush())
        };
        // However slow the reader is, a limit must not cut JSON off in the middle of an item.
        let written = match self.json {
            true => watchdog::undisturbed(|| {
                LIST_IS_OPEN.store(true, SeqCst);
                write()
            }),
            false => write(),
        };
        self.pending.clear();
        self.started = true;
        match written {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => self.abandoned = true,
            Err(cause) => return Err(Error::io("write to", Path::new("standard output"), &cause)),
            Ok(()) => {}
        }
        Ok(())
    }

    /// Ends the list. `rest` has the exit code and the other fields.
    pub fn finish(mut self, rest: Outcome) -> Result<Outcome> {
        if self.json {
            watchdog::stand_down();
            self.pending.push(']');
            for (name, value) in rest.json.as_object().into_iter().flatten() {
                _ = write!(self.pending, ",\"{name}\":{value}");
            }
            self.pending.push_str("}\n");
            // A short list goes out the usual way, which lets `--stats` add its field.
            if !self.started
                && let Ok(json) = self.pending.parse()
            {
                return Ok(Outcome { json, ..rest });
            }
        }
        self.flush()?;
        Ok(Outcome { json: Json::Null, ..rest })
    }
}
