//! Choosing colours that lie far apart.

use std::sync::OnceLock;

use palette::color_difference::Ciede2000;

use super::rgb::Rgb;
use crate::sequence::MAX_CODES;

const LEVELS: [u8; 9] = [0, 32, 64, 96, 128, 160, 192, 224, 255];
/// Fully on and off survive any projector gamma, so the first seven colours use only those.
const CORNERS: usize = 7;

/// `count` colours: red, green and blue first, then always the one farthest from those taken.
pub(super) fn separated(count: usize) -> Vec<Rgb> {
    // A set asks for the same palette once per frame.
    static PICKED: [OnceLock<Vec<Rgb>>; MAX_CODES] = [const { OnceLock::new() }; MAX_CODES];
    PICKED[count - 1].get_or_init(|| pick(count)).clone()
}

fn pick(count: usize) -> Vec<Rgb> {
    let mut colors: Vec<Rgb> = [4, 2, 1].into_iter().take(count).map(Rgb::from_bits).collect();
    let corners = (1..=CORNERS).map(Rgb::from_bits);
    if count <= CORNERS {
        add_farthest(&mut colors, corners, count);
    } else {
        colors = corners.collect();
        let grid = LEVELS.into_iter().flat_map(|red| {
            LEVELS.into_iter().flat_map(move |green| LEVELS.map(|blue| Rgb([red, green, blue])))
        });
        // A dim stripe is lost on a dark surface.
        add_farthest(&mut colors, grid.filter(|c| c.0.iter().any(|&level| level >= 128)), count);
    }
    colors
}

fn add_farthest(colors: &mut Vec<Rgb>, candidates: impl Iterator<Item = Rgb>, count: usize) {
    // Whole thousandths, so that a last-bit difference between platforms cannot break a tie.
    let distance = |a: palette::Lab<_, f64>, b| (a.difference(b) * 1000.0) as u32;
    let black = Rgb::BLACK.lab();
    let mut candidates: Vec<_> =
        candidates.map(|color| (distance(color.lab(), black), color, color.lab())).collect();
    let mut measured = 0;
    while colors.len() < count {
        for taken in colors[measured..].iter().map(|color| color.lab()) {
            for (nearest, _, lab) in &mut candidates {
                *nearest = distance(*lab, taken).min(*nearest);
            }
        }
        measured = colors.len();
        colors.extend(
            candidates.iter().map(|&(nearest, color, _)| (nearest, color)).max().map(|best| best.1),
        );
    }
}
