//! Decimal and floating-point numbers as XML Schema writes them.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed};

/// The digits before and after the point of a decimal number.
fn digits(text: &str) -> Option<(&str, &str)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let all_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    (all_digits && whole.len() + fraction.len() > 0).then_some((whole, fraction))
}

pub(super) fn power_of_ten(exponent: usize) -> BigInt {
    Pow::pow(BigInt::from(10), exponent)
}

pub(super) fn decimal(text: &str) -> Option<BigRational> {
    let (whole, fraction) = digits(text)?;
    let magnitude: BigInt = [whole, fraction].concat().parse().ok()?;
    let numerator = if text.starts_with('-') { -magnitude } else { magnitude };
    Some(match fraction.len() {
        0 => numerator.into(),
        places => BigRational::new(numerator, power_of_ten(places)),
    })
}

/// How many digits a decimal number needs in all, and how many after the point.
pub(super) fn significant_digits(text: &str) -> Option<(usize, usize)> {
    let (whole, fraction) = digits(text)?;
    let places = fraction.trim_end_matches('0').len();
    Some((whole.trim_start_matches('0').len() + places, places))
}

/// A number with this many places after the point, rounded towards zero.
pub(super) fn write_decimal(number: &BigRational, places: usize) -> String {
    let scaled = (number * power_of_ten(places)).to_integer();
    let digits = format!("{:0>width$}", scaled.abs().to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if scaled.is_negative() { "-" } else { "" };
    format!("{sign}{whole}{}{fraction}", if places > 0 { "." } else { "" })
}

/// A floating-point number, with one zero and one NaN.
pub(super) fn floating(text: &str, single: bool) -> Option<f64> {
    if !matches!(text, "INF" | "-INF" | "NaN") {
        digits(text.split(['e', 'E']).next()?)?;
    }
    let number = if single { f64::from(text.parse::<f32>().ok()?) } else { text.parse().ok()? };
    Some(if number == 0.0 { 0.0 } else { number })
}
