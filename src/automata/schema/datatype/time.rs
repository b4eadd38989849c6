//! Dates, times and durations, and their partial order, after sections 3.2.6 to 3.2.14 of XML Schema.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::number::decimal;

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;
/// No time zone is further from UTC.
const WIDEST_ZONE: i64 = 14 * HOUR;

/// A point in time. Fields that its type lacks are those of one fixed day.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Moment {
    seconds: BigRational,
    zoned: bool,
}

impl Moment {
    /// Reads a text in a layout such as `Y-M-D`, where each of `YMDhms` stands for a field.
    pub fn parse(layout: &str, text: &str) -> Option<Moment> {
        /// A leap year, so that `--02-29` is a day.
        const ANY_YEAR: i64 = 1972;
        let (mut year, mut month, mut day, mut hour, mut minute) = (ANY_YEAR, 1, 1, 0, 0);
        let mut second = whole(0);
        let mut rest = text;
        for field in layout.chars() {
            match field {
                'Y' => year = take_year(&mut rest)?,
                'M' => month = take_two_digits(&mut rest)?,
                'D' => day = take_two_digits(&mut rest)?,
                'h' => hour = take_two_digits(&mut rest)?,
                'm' => minute = take_two_digits(&mut rest)?,
                's' => second = take_seconds(&mut rest)?,
                sign => rest = rest.strip_prefix(sign)?,
            }
        }
        let midnight = hour == 24 && minute == 0 && second == whole(0);
        let in_month = 1..=days_before(year, month + 1) - days_before(year, month);
        let is_day = (1..=12).contains(&month) && in_month.contains(&day);
        if !is_day || !(midnight || hour < 24) || minute >= 60 || second >= whole(MINUTE) {
            return None;
        }
        let hour = if midnight && !layout.contains('D') { 0 } else { hour };
        let in_day = hour * HOUR + minute * MINUTE - zone(rest)?;
        let days = whole(days_before(year, month) + day - 1);
        Some(Moment {
            seconds: days * whole(DAY) + whole(in_day) + second,
            zoned: !rest.is_empty(),
        })
    }

    pub fn compare(&self, other: &Moment) -> Option<Ordering> {
        let doubt = if self.zoned == other.zoned { 0 } else { WIDEST_ZONE };
        agreed([-doubt, doubt].map(|shift| (&self.seconds + whole(shift)).cmp(&other.seconds)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Duration {
    months: i64,
    seconds: BigRational,
}

impl Duration {
    pub fn parse(text: &str) -> Option<Duration> {
        let (sign, rest) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let rest =
            rest.strip_prefix('P').filter(|rest| !rest.is_empty() && !rest.ends_with('T'))?;
        let (mut date, mut time) = rest.split_once('T').unwrap_or((rest, ""));
        let field = |rest: &mut &str, unit: char| {
            let Some((digits, after)) = rest.split_once(unit) else { return Some(whole(0)) };
            *rest = after;
            let fits = |c: char| c.is_ascii_digit() || (c == '.' && unit == 'S');
            decimal(digits).filter(|_| digits.chars().all(fits))
        };
        let months = field(&mut date, 'Y')? * whole(12) + field(&mut date, 'M')?;
        let mut seconds = field(&mut date, 'D')? * whole(DAY);
        for (unit, length) in [('H', HOUR), ('M', MINUTE), ('S', 1)] {
            seconds += field(&mut time, unit)? * whole(length);
        }
        let months = sign * i64::from(i32::try_from(months.to_integer()).ok()?);
        let duration = Duration { months, seconds: seconds * whole(sign) };
        (date.is_empty() && time.is_empty()).then_some(duration)
    }

    pub fn compare(&self, other: &Duration) -> Option<Ordering> {
        /// The months from which the standard measures, as they give the most unlike lengths.
        const STARTS: [(i64, i64); 4] = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)];
        agreed(STARTS.map(|(year, month)| {
            let end = |duration: &Duration| {
                whole(days_before(year, month + duration.months) * DAY) + &duration.seconds
            };
            end(self).cmp(&end(other))
        }))
    }
}

fn agreed<const N: usize>(orders: [Ordering; N]) -> Option<Ordering> {
    orders.iter().all(|&order| order == orders[0]).then_some(orders[0])
}

fn whole(number: i64) -> BigRational {
    BigRational::from(BigInt::from(number))
}

/// The days from a fixed one to the first of a month, which may lie outside 1 to 12.
fn days_before(year: i64, month: i64) -> i64 {
    const BEFORE_MONTH: [i64; 12] = [0, 31, 61, 92, 122, 153, 184, 214, 245, 275, 306, 337];
    // A year that starts in March has its leap day last.
    let months = year * 12 + month - 3;
    let (year, month) =
        (months.div_euclid(12), usize::try_from(months.rem_euclid(12)).unwrap_or(0));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + BEFORE_MONTH[month]
}

fn take_digits<'t>(rest: &mut &'t str) -> &'t str {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    digits
}

fn take_two_digits(rest: &mut &str) -> Option<i64> {
    Some(take_digits(rest)).filter(|digits| digits.len() == 2)?.parse().ok()
}

fn take_year(rest: &mut &str) -> Option<i64> {
    let negative = rest.starts_with('-');
    *rest = &rest[usize::from(negative)..];
    let digits = take_digits(rest);
    let year = i64::from(digits.parse::<u32>().ok()?);
    let padded = digits.len() == 4 || (digits.len() > 4 && !digits.starts_with('0'));
    (padded && year != 0).then_some(if negative { -year } else { year })
}

fn take_seconds(rest: &mut &str) -> Option<BigRational> {
    let start = *rest;
    take_two_digits(rest)?;
    if let Some(fraction) = rest.strip_prefix('.') {
        *rest = fraction;
        take_digits(rest).chars().next()?;
    }
    decimal(&start[..start.len() - rest.len()])
}

/// How many seconds a time zone is ahead of UTC.
fn zone(text: &str) -> Option<i64> {
    if matches!(text, "" | "Z") {
        return Some(0);
    }
    let mut rest = text.strip_prefix(['+', '-'])?;
    let hours = take_two_digits(&mut rest)?;
    rest = rest.strip_prefix(':')?;
    let minutes = take_two_digits(&mut rest)?;
    let ahead = hours * HOUR + minutes * MINUTE;
    let sign = if text.starts_with('-') { -1 } else { 1 };
    (rest.is_empty() && minutes < 60 && ahead <= WIDEST_ZONE).then_some(sign * ahead)
}
