//! The results, as a Markdown table.

use std::process::ExitCode;

pub(crate) enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

pub(crate) struct Report {
    missed: usize,
}

impl Report {
    pub(crate) fn new() -> Self {
        println!("| Work | Measured | Result | Target |\n|---|---|---|---|");
        Self { missed: 0 }
    }

    pub(crate) fn row(
        &mut self,
        work: &str,
        measured: &str,
        result: f64,
        unit: &str,
        target: Target,
    ) {
        let (target, met) = match target {
            Target::AtLeast(bound) => (format!("≥ {bound}{unit}"), result >= bound),
            Target::AtMost(bound) => (format!("≤ {bound}{unit}"), result <= bound),
            Target::None => (String::new(), true),
        };
        self.missed += usize::from(!met);
        let verdict = if met { "" } else { " MISSED" };
        println!("| {work} | {measured} | {}{unit} | {target}{verdict} |", three_figures(result));
    }

    /// The ratio of two times, in seconds.
    pub(crate) fn ratio(&mut self, work: &str, [above, below]: [f64; 2], target: Target) {
        self.row(work, &format!("{} / {}", time(above), time(below)), above / below, "×", target);
    }

    pub(crate) fn finish(self) -> ExitCode {
        if self.missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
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
