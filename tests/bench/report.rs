//! The results, as a Markdown table.

use std::process::ExitCode;

/// A goal, and then the floor: the worst result that is no regression. The floor leaves room for a
/// busy machine.
pub(crate) enum Target {
    AtLeast(f64, f64),
    AtMost(f64, f64),
    None,
}

pub(crate) struct Report {
    regressions: usize,
}

impl Report {
    pub(crate) fn new() -> Self {
        println!("| Work | Measured | Result | Goal | Floor |\n|---|---|---|---|---|");
        Self { regressions: 0 }
    }

    pub(crate) fn row(
        &mut self,
        work: &str,
        measured: &str,
        result: f64,
        unit: &str,
        target: Target,
    ) {
        let (sign, goal, floor, way) = match target {
            Target::AtLeast(goal, floor) => ("≥", goal, floor, 1.0),
            Target::AtMost(goal, floor) => ("≤", goal, floor, -1.0),
            Target::None => {
                return println!("| {work} | {measured} | {}{unit} | | |", three_figures(result));
            }
        };
        let holds = |bound: f64| way * result >= way * bound;
        self.regressions += usize::from(!holds(floor));
        let cell = |bound: f64, verdict: &str| {
            format!("{sign} {bound}{unit}{}", if holds(bound) { "" } else { verdict })
        };
        println!(
            "| {work} | {measured} | {}{unit} | {} | {} |",
            three_figures(result),
            cell(goal, ", not met"),
            cell(floor, ", REGRESSION")
        );
    }

    /// The ratio of two times, in seconds.
    pub(crate) fn ratio(&mut self, work: &str, [above, below]: [f64; 2], target: Target) {
        self.row(work, &format!("{} / {}", time(above), time(below)), above / below, "×", target);
    }

    pub(crate) fn finish(self) -> ExitCode {
        if self.regressions == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) =
        units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", three_figures(seconds / scale))
}

fn three_figures(value: f64) -> String {
    let decimals = if value < 10.0 { 2 } else { usize::from(value < 100.0) };
    format!("{value:.decimals$}")
}
