//! The cactus plot: for each program, how many cases it solves within a given time for each.
//!
//! The picture brings its own background, which follows the reader's colour scheme where the viewer
//! knows it. Series differ in their markers as well as in colour.

use num_traits::ToPrimitive;
use quick_xml::escape::escape;

use super::judge::Baseline;
use super::results::{Record, Results};
use crate::report::style::real;

const LEFT: f64 = 76.0;
const RIGHT: f64 = 700.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 370.0;
const LEGEND_TOP: f64 = BOTTOM + 62.0;
const LEGEND_LINE: f64 = 20.0;

const STYLE: &str = "\
.page{fill:#fff}text{fill:#1f2328}.grid{stroke:#d8dee4}.limit{stroke:#6e7781}\
.s0{color:#0969da}.s1{color:#bc4c00}.s2{color:#6e7781}\
@media(prefers-color-scheme:dark){.page{fill:#0d1117}text{fill:#e6edf3}.grid{stroke:#30363d}\
.s0{color:#58a6ff}.s1{color:#f0883e}.s2{color:#9198a1}}";

/// A circle, a square and a triangle, each drawn from the point that it marks.
const MARKERS: [&str; 3] =
    ["m-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0", "m-2.5-2.5h5v5h-5z", "m0-3l3 6h-6z"];

struct Series {
    name: String,
    /// In increasing order.
    seconds: Vec<f64>,
}

pub fn cactus(results: &Results, baseline: Option<&Baseline>) -> String {
    let series = |name: String, time: &dyn Fn(&Record) -> Option<f64>| {
        let mut seconds: Vec<_> = results.results.iter().filter_map(time).collect();
        seconds.sort_by(f64::total_cmp);
        Series { name, seconds }
    };
    let own = |record: &Record| record.is_decided().then_some(record.weald.seconds);
    let peer = |record: &Record| Some(record.solving_peer()?.seconds);
    let old = |record: &Record| Some(baseline?.before(record)?.seconds);
    let all = [
        Some(series(format!("weald {}", results.setup.args), &own)),
        results.setup.against.clone().map(|command| series(command, &peer)),
        baseline
            .map(|old_run| series(format!("baseline, weald {}", old_run.results.setup.args), &old)),
    ];
    let times = all.iter().flatten().flat_map(|series| series.seconds.iter().copied());
    let axes = Axes::new(results.results.len(), times, results.setup.timeout);

    let height = LEGEND_TOP + LEGEND_LINE * real(all.iter().flatten().count());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"720\" height=\"{height}\" \
         viewBox=\"0 0 720 {height}\" font-family=\"sans-serif\" font-size=\"13\" role=\"img\">\n\
         <title>Files solved within a given time</title>\n<style>{STYLE}</style>\n\
         <rect class=\"page\" width=\"720\" height=\"{height}\" rx=\"6\"/>\n{}",
        axes.draw(results.setup.timeout)
    );
    let present = all.iter().enumerate().filter_map(|(style, each)| Some((style, each.as_ref()?)));
    for (line, (style, series)) in present.enumerate() {
        let point = |(index, &time)| format!("{:.1} {:.1}", axes.x(index + 1), axes.y(time));
        let mut points: Vec<_> = series.seconds.iter().enumerate().map(point).collect();
        let curve = points.join(",");
        let y = LEGEND_TOP + LEGEND_LINE * real(line);
        points.push(format!("{} {y}", LEFT + 12.0));
        let markers: String = points.iter().map(|at| format!("M{at}{}", MARKERS[style])).collect();
        svg += &format!(
            "<g class=\"s{style}\" fill=\"none\" stroke=\"currentColor\" stroke-width=\"1.5\">\n\
             <polyline points=\"{curve}\"/>\n<path d=\"M{LEFT} {y}h24\"/>\n\
             <path d=\"{markers}\" fill=\"currentColor\" stroke=\"none\"/>\n</g>\n"
        );
        let label =
            format!("{}: {} of {}", series.name, series.seconds.len(), results.results.len());
        svg += &text(LEFT + 32.0, y + 4.0, "start", &label);
    }
    svg + "</svg>\n"
}

fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    let content = escape(content.replace(char::is_control, " "));
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{content}</text>\n")
}

struct Axes {
    files: usize,
    /// The powers of ten at the bottom and the top of the time axis.
    decades: [i32; 2],
}

impl Axes {
    fn new(files: usize, times: impl Iterator<Item = f64> + Clone, timeout: f64) -> Axes {
        let decade = |seconds: f64| seconds.log10().clamp(-6.0, 6.0);
        let low = decade(times.clone().fold(timeout, f64::min)).floor().to_i32().unwrap_or(0);
        let high = decade(times.reduce(f64::max).unwrap_or(timeout)).ceil().to_i32().unwrap_or(0);
        Axes { files: files.max(1), decades: [low, high.max(low + 1)] }
    }

    fn x(&self, solved: usize) -> f64 {
        LEFT + (RIGHT - LEFT) * real(solved) / real(self.files)
    }

    fn y(&self, seconds: f64) -> f64 {
        let [low, high] = self.decades.map(f64::from);
        BOTTOM - (BOTTOM - TOP) * (seconds.log10().max(low) - low) / (high - low)
    }

    fn draw(&self, timeout: f64) -> String {
        let (mut svg, mut grid) = (String::new(), String::new());
        for decade in self.decades[0]..=self.decades[1] {
            let (y, power) =
                (self.y(10f64.powi(decade)), 10u32.pow(decade.rem_euclid(3).unsigned_abs()));
            let label = match decade {
                ..-3 => format!("{power} µs"),
                -3..0 => format!("{power} ms"),
                0.. => format!("{} s", 10u32.pow(decade.unsigned_abs())),
            };
            grid += &format!("M{LEFT} {y:.1}H{RIGHT}");
            svg += &text(LEFT - 6.0, y + 4.0, "end", &label);
        }
        let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
        let step = steps.find(|step| self.files / step <= 10).unwrap_or(1);
        for solved in (0..=self.files).step_by(step) {
            grid += &format!("M{:.1} {TOP}V{BOTTOM}", self.x(solved));
            svg += &text(self.x(solved), BOTTOM + 18.0, "middle", &solved.to_string());
        }
        svg += &format!("<path class=\"grid\" d=\"{grid}\"/>\n");
        if self.y(timeout) >= TOP {
            let y = self.y(timeout);
            svg += &format!(
                "<path class=\"limit\" stroke-dasharray=\"5 4\" d=\"M{LEFT} {y:.1}H{RIGHT}\"/>\n"
            );
            svg += &text(LEFT + 6.0, y - 5.0, "start", &format!("limit, {timeout} s"));
        }
        svg += &text((LEFT + RIGHT) / 2.0, BOTTOM + 38.0, "middle", "files solved");
        let title = text(-(TOP + BOTTOM) / 2.0, 18.0, "middle", "time for each file");
        svg + &format!("<g transform=\"rotate(-90)\">{title}</g>\n")
    }
}
