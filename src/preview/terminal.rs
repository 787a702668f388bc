//! Stripes as text. Each fringe gets whole character cells, so none is blended or dropped.

use std::fmt::Write;
use std::ops::Range;

use crate::color::Rgb;
use crate::pattern::Fringes;

const WIDEST_CELL: usize = 4;
const RESET: &str = "\x1b[0m";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colors {
    True,
    Indexed,
    None,
}

/// Blocks of a ruler, the stripes and their letters, none wider than `columns`.
pub(crate) fn draw(
    fringes: &Fringes,
    highlight: Option<&Range<usize>>,
    columns: usize,
    colors: Colors,
) -> String {
    let (codes, labels) = (fringes.codes(), fringes.labels());
    let label_width = match labels.iter().map(String::len).max() {
        Some(digits @ 2..) => digits + 1,
        _ => 1,
    };
    let roomy = if colors == Colors::None { 1 } else { (columns / codes.len()).min(WIDEST_CELL) };
    let cell = label_width.max(roomy);
    let per_row = match (columns / cell).max(1) {
        fit if fit >= codes.len() || fit < 10 => fit,
        fit => fit - fit % 10,
    };

    let mut text = String::new();
    for (row, codes) in codes.chunks(per_row).enumerate() {
        let indices = row * per_row..row * per_row + codes.len();
        let mut lines = vec![ruler(indices.clone(), cell, columns)];
        if colors != Colors::None {
            let paint =
                |&code: &u8| format!("{}{:cell$}", background(fringes.color(code), colors), "");
            let band = codes.iter().map(paint).collect::<String>() + RESET;
            lines.extend([band.clone(), band]);
        }
        lines.push(
            codes.iter().map(|&code| format!("{:cell$}", labels[usize::from(code)])).collect(),
        );
        if let Some(window) = highlight.filter(|w| w.start < indices.end && indices.start < w.end) {
            let mark = |index| if window.contains(&index) { "^" } else { " " }.repeat(cell);
            lines.push(indices.map(mark).collect());
        }
        for line in lines {
            let _ = writeln!(text, "{}", line.trim_end());
        }
        text.push('\n');
    }
    text
}

/// Each number starts above the stripe that it counts.
fn ruler(indices: Range<usize>, cell: usize, columns: usize) -> String {
    let every = if cell > indices.end.to_string().len() { 1 } else { 10 };
    let mut ruler = String::new();
    for index in indices.clone().filter(|&index| index == indices.start || index % every == 0) {
        let (column, number) = ((index - indices.start) * cell, index.to_string());
        if (column == 0 || column > ruler.len()) && column + number.len() <= columns {
            let _ = write!(ruler, "{:padding$}{number}", "", padding = column - ruler.len());
        }
    }
    ruler
}

fn background(color: Rgb, colors: Colors) -> String {
    let [red, green, blue] = color.0;
    if colors == Colors::True {
        return format!("\x1b[48;2;{red};{green};{blue}m");
    }
    // The first 16 colours follow the user's theme, so only the 6×6×6 cube after them is used.
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let step =
        |level: u8| (0..LEVELS.len()).min_by_key(|&step| LEVELS[step].abs_diff(level)).unwrap_or(0);
    format!("\x1b[48;5;{}m", 16 + 36 * step(red) + 6 * step(green) + step(blue))
}

/// Breaks a line at spaces, where a terminal would break it within words.
pub(crate) fn wrapped(line: &str, columns: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in line.split(' ') {
        match lines.last_mut() {
            Some(last) if last.len() + 1 + word.len() <= columns => *last += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
