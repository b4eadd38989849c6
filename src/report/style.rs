//! Colours, counts and sizes, as every report writes them.

use std::fmt::Display;

use anstyle::{AnsiColor, Style};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use serde_json::Value as Json;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const NEUTRAL: Style = Style::new().bold();
pub const MARK: Style = AnsiColor::Cyan.on_default();

pub fn styled(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

/// "1 node", "2 nodes".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The first line of a yes/no command.
pub fn headline(yes: bool, [if_yes, if_no]: [&str; 2]) -> String {
    (if yes { styled(GOOD, if_yes) } else { styled(BAD, if_no) }) + "\n"
}

/// A JSON number of any size.
pub fn number(value: &BigUint) -> Json {
    value.to_string().parse().map_or(Json::Null, Json::Number)
}

/// The units of a size. Each is 1024 of the one before.
pub const SIZE_UNITS: [&str; 5] = ["", "K", "M", "G", "T"];

/// "512", "1.5K", "2G".
pub fn show_size(bytes: u64) -> String {
    let (mut amount, mut unit) = (real(bytes), 0);
    while amount >= 1024.0 && unit + 1 < SIZE_UNITS.len() {
        (amount, unit) = (amount / 1024.0, unit + 1);
    }
    format!("{}{}", format!("{amount:.1}").trim_end_matches(".0"), SIZE_UNITS[unit])
}

/// The floating-point number nearest to a count.
pub(crate) fn real(count: impl ToPrimitive) -> f64 {
    count.to_f64().unwrap_or(f64::INFINITY)
}
