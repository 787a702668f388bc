//! Which column of a response's table holds the levels, and which the light.

use crate::error::{Result, invalid};
use crate::text::normalized;
use crate::text::number::decimal;
use crate::text::table::Separator;

/// What the header says.
#[derive(Default)]
pub(super) struct Columns {
    /// The places of the level and the light, in a row with a cell for each heading.
    places: Option<[usize; 2]>,
    width: usize,
    /// Whether the light may come first, in a row of just two numbers.
    may_be_swapped: bool,
}

/// The two numbers of a row.
pub(super) struct Pair {
    pub(super) cells: [String; 2],
    numbers: [f64; 2],
    /// Whether the headings have shown that the first is the level.
    is_placed: bool,
}

impl Columns {
    /// How many of the two a row names.
    pub(super) fn named_in(cells: &[String], separator: Separator) -> usize {
        let headings = headings(cells, separator);
        ["level", "light"].into_iter().filter(|name| !places_of(&headings, name).is_empty()).count()
    }

    pub(super) fn of(cells: &[String], separator: Separator) -> Result<Self> {
        let headings = headings(cells, separator);
        let width = headings.len();
        let may_be_prose = cells[0].starts_with('#') || separator == Separator::Spaces;
        let [levels, lights] = ["level", "light"].map(|name| places_of(&headings, name));
        let places = match (&levels[..], &lights[..]) {
            (&[level], &[light]) => Some([level, light]),
            // Of two columns, the name of one settles the other.
            (&[level], []) if width == 2 => Some([level, 1 - level]),
            ([], &[light]) if width == 2 && !may_be_prose => Some([1 - light, light]),
            ([], _) | (_, []) => None,
            _ if may_be_prose && !headings[0].starts_with("level") => None,
            _ => {
                return Err(invalid!(
                    "several columns could be the level or the light; head exactly one with level, and one with light"
                ));
            }
        };
        let is_level_first =
            places.map_or(levels.first() == Some(&0), |[level, light]| level < light);
        Ok(Self { places, width, may_be_swapped: !is_level_first })
    }

    pub(super) fn are_named(&self) -> bool {
        self.places.is_some()
    }

    /// `None` unless a row has two numbers where they are expected.
    pub(super) fn pair_in(&self, cells: &[String]) -> Option<Pair> {
        let filled: Vec<&String> = cells.iter().filter(|cell| !cell.is_empty()).collect();
        let places = self.places.filter(|_| cells.len() == self.width);
        let cells = match places {
            Some(places) => places.map(|place| cells[place].clone()),
            // A longer row may have been split at its decimal commas.
            None => <[&String; 2]>::try_from(filled).ok()?.map(String::clone),
        };
        let numbers = [decimal(&cells[0])?, decimal(&cells[1])?];
        Some(Pair { cells, numbers, is_placed: places.is_some() })
    }

    /// Each level with its light. Where the headings leave their order open, the numbers must show it.
    pub(super) fn points(&self, pairs: Vec<Pair>) -> Result<Vec<(f64, f64)>> {
        let is_swapped = if !self.may_be_swapped || pairs.iter().all(|pair| pair.is_placed) {
            false
        } else if pairs.iter().any(|pair| pair.is_placed) {
            // The rows that do fit the header have shown it to be one.
            true
        } else {
            let column = |index: usize| pairs.iter().map(|pair| pair.numbers[index]).collect();
            let [first, second] = [0, 1].map(|index| likeness_to_levels(column(index)));
            if first == second {
                return Err(invalid!(
                    "its header does not have one heading for each column, so either could hold the levels; head them with just the words level and light"
                ));
            }
            second > first
        };
        let point = |Pair { numbers: [first, second], is_placed, .. }| {
            if is_swapped && !is_placed { (second, first) } else { (first, second) }
        };
        Ok(pairs.into_iter().map(point).collect())
    }
}

/// Whether some numbers are whole ones from 0 to 255, and whether they rise evenly too, as a ramp's do.
fn likeness_to_levels(mut numbers: Vec<f64>) -> (bool, bool) {
    /// In levels. The steps of a ramp are rounded, and so differ by this much.
    const ROUNDING: f64 = 1.0;
    numbers.sort_by(f64::total_cmp);
    let are_levels =
        numbers.iter().all(|number| number.fract() == 0.0 && (0.0..=255.0).contains(number));
    let steps = || numbers.windows(2).map(|pair| pair[1] - pair[0]);
    let is_even = steps().fold(0.0, f64::max) - steps().fold(f64::MAX, f64::min) <= ROUNDING;
    (are_levels, are_levels && is_even)
}

fn headings(cells: &[String], separator: Separator) -> Vec<String> {
    let mut words = cells.to_vec();
    let mut is_spaced = separator == Separator::Spaces;
    if words[0].starts_with('#') {
        // NumPy writes its heading as a comment, with spaces whatever the delimiter.
        let first = words.remove(0);
        let first = first.trim_start_matches('#');
        if words.is_empty() {
            words = first.split_whitespace().map(str::to_owned).collect();
            is_spaced = true;
        } else if !first.is_empty() {
            words.insert(0, first.to_owned());
        }
    }
    // Between spaces, a unit in brackets belongs to the heading before it.
    let mut is_in_unit = false;
    words.retain(|word| {
        let is_unit = is_spaced && (is_in_unit || word.starts_with(['(', '[']));
        is_in_unit = is_unit && !word.ends_with([')', ']']);
        !is_unit
    });
    words.iter().map(|word| normalized(word)).collect()
}

/// The columns that have exactly this name, or else those whose heading has it as a word.
fn places_of(headings: &[String], name: &str) -> Vec<usize> {
    let with = |has_it: &dyn Fn(&str) -> bool| {
        (0..headings.len()).filter(|&place| has_it(&headings[place])).collect()
    };
    let ways: [Vec<usize>; 3] = [
        with(&|heading| heading == name),
        with(&|heading| heading.starts_with(name)),
        // The light may have a level too, as in "light level".
        with(&|heading| {
            !heading.starts_with("light") && heading.split('-').any(|word| word == name)
        }),
    ];
    ways.into_iter().find(|places| !places.is_empty()).unwrap_or_default()
}
