//! Limits as users write them.

use std::time::Duration;

use num_traits::ToPrimitive;
use weald::report::style::SIZE_UNITS;

pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds =
        text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    let duration =
        seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    duration.ok_or_else(|| "give a positive number of seconds, such as 20 or 0.5".to_owned())
}

/// Units are powers of 1024.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let upper = text.trim().to_uppercase();
    let (number, unit) = upper.split_at(upper.find(char::is_alphabetic).unwrap_or(upper.len()));
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = (0..).zip(SIZE_UNITS).find(|&(_, known)| known == unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some((power, _))) if number > 0.0 => {
            Ok((number * 1024f64.powi(power)).to_u64().unwrap_or(u64::MAX))
        }
        _ => Err("give a size such as 500M or 2G".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use weald::report::style::show_size;

    use super::*;

    #[test]
    fn sizes_are_read_as_people_write_them() {
        for (text, bytes) in [
            ("500M", 500 << 20),
            ("2g", 2 << 30),
            ("1.5 GiB", 3 << 29),
            ("64kB", 64 << 10),
            ("4096", 4096),
        ] {
            assert_eq!(parse_size(text), Ok(bytes));
            assert_eq!(parse_size(&show_size(bytes)), Ok(bytes));
        }
        for text in ["", "M", "-1G", "0", "3X", "1e3"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
