//! `fringehop projectors`

use fringehop::{Projector, Result};

use super::console::Console;

pub(super) fn run(console: &Console) -> Result<()> {
    let row = |name: &str, size: &str, mirrors: &str, note: &str| {
        format!("{name:<10}{size:<11}{mirrors:<9}{note}").trim_end().to_owned()
    };
    let mut rows = vec![row("name", "size", "mirrors", "note")];
    rows.extend(Projector::all().iter().map(|preset| {
        row(preset.name(), &preset.size().to_string(), &preset.mirrors().to_string(), preset.note())
    }));
    console.line(rows.join("\n"))
}
