//! Times and ratios, to three significant digits.

pub fn show_time(seconds: f64) -> String {
    if seconds < 0.9995 {
        format!("{} ms", digits(seconds * 1e3))
    } else {
        format!("{} s", digits(seconds))
    }
}

pub fn show_ratio(ratio: f64) -> String {
    format!("{}x", digits(ratio))
}

/// Three significant digits, or all those before the point.
fn digits(number: f64) -> String {
    let decimals = [99.95, 9.995, 0.0995].iter().take_while(|&&bound| number < bound).count();
    format!("{number:.decimals$}")
}
