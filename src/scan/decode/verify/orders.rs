//! Simple orders that photos may have been taken in by mistake.

use crate::scan::decode::plan::{Axis, Plan, Plane, Wave};

pub(crate) struct PhotoOrder {
    /// The index of the photo for each frame.
    pub(crate) photos: Vec<usize>,
    /// What seems to have happened.
    pub(crate) text: String,
}

/// The likeliest first. `suspects` are photos that the check has named.
pub(crate) fn candidates(plan: &Plan, suspects: &[usize], names: &[String]) -> Vec<PhotoOrder> {
    let mut mistakes = Mistakes { names, orders: Vec::new() };
    if let &[one, other] = suspects {
        mistakes.swapped(one, other);
    }
    if let (Some(white), Some(black)) = (plan.white, plan.black) {
        mistakes.misplaced_references(white, black);
    }
    mistakes.misordered_files();
    mistakes.misordered_planes(plan);
    mistakes.misordered_sinusoids(plan);
    if let &[a, b, c, d] = suspects {
        mistakes.swapped_pairs([a, b], [c, d]);
    }
    for (index, &later) in suspects.iter().enumerate() {
        for &earlier in &suspects[..index] {
            mistakes.swapped(earlier, later);
        }
    }
    for photo in 1..names.len() {
        mistakes.swapped(photo - 1, photo);
    }
    mistakes.orders
}

struct Mistakes<'a> {
    names: &'a [String],
    orders: Vec<PhotoOrder>,
}

impl Mistakes<'_> {
    fn right_order(&self) -> Vec<usize> {
        (0..self.names.len()).collect()
    }

    /// `taken` lists the frames in the order in which they seem to have been photographed.
    fn add(&mut self, text: &str, taken: &[usize]) {
        let mut photos = self.right_order();
        photos.sort_by_key(|&photo| taken[photo]);
        if photos != self.right_order() && self.orders.iter().all(|order| order.photos != photos) {
            self.orders.push(PhotoOrder { photos, text: text.to_owned() });
        }
    }

    /// Within each group, the frames take each other's places in the group's order.
    fn add_regrouped(&mut self, text: &str, groups: impl IntoIterator<Item = Vec<usize>>) {
        let mut taken = self.right_order();
        for group in groups {
            for (place, frame) in sorted(group.clone()).into_iter().zip(group) {
                taken[place] = frame;
            }
        }
        self.add(text, &taken);
    }

    fn swapped(&mut self, one: usize, other: usize) {
        let [first, last] = [one.min(other), one.max(other)];
        let text = format!("{} and {} seem to be swapped", self.names[first], self.names[last]);
        self.add_regrouped(&text, [vec![last, first]]);
    }

    fn swapped_pairs(&mut self, [a, b]: [usize; 2], [c, d]: [usize; 2]) {
        let names = self.names;
        let text = format!(
            "{} and {} seem to be swapped with {} and {}",
            names[a], names[b], names[c], names[d]
        );
        let mut taken = self.right_order();
        taken.swap(a, c);
        taken.swap(b, d);
        self.add(&text, &taken);
    }

    fn misplaced_references(&mut self, white: usize, black: usize) {
        self.swapped(white, black);
        let mut others = self.right_order();
        others.retain(|&frame| frame != white && frame != black);
        for (which, pair) in
            [("white and black", [white, black]), ("black and white", [black, white])]
        {
            self.add(&format!("{which} seem to come first"), &[&pair[..], &others].concat());
            self.add(&format!("{which} seem to come last"), &[&others[..], &pair].concat());
        }
    }

    fn misordered_files(&mut self) {
        let count = self.names.len();
        let turned_by = |by: usize| (0..count).map(|at| (at + by) % count).collect::<Vec<_>>();
        self.add("the photos seem to be in reverse order", &reversed(&self.right_order()));
        self.add("the last photo seems to come first", &turned_by(count.saturating_sub(1)));
        self.add("the first photo seems to come last", &turned_by(1));
        for first_number in [0, 1] {
            let mut taken = self.right_order();
            taken.sort_by_key(|frame| (frame + first_number).to_string());
            self.add("the photos seem to have been sorted as text, with 10 before 2", &taken);
        }
    }

    fn misordered_planes(&mut self, plan: &Plan) {
        let codes = || plan.axes.iter().flat_map(|axis| &axis.binary);
        let pairs = sorted(codes().flat_map(|code| &code.planes).map(photos_of).collect());
        let inverses_first = pairs.iter().map(|pair| reversed(pair));
        self.add_regrouped("each inverse seems to come before its plane", inverses_first);

        let planes = pairs.iter().filter_map(|pair| pair.first());
        let inverses = pairs.iter().filter_map(|pair| pair.get(1));
        let inverses_last = [planes.chain(inverses).copied().collect()];
        self.add_regrouped("the inverses seem to come after all the planes", inverses_last);

        let finest_first =
            codes().map(|code| code.planes.iter().rev().flat_map(photos_of).collect());
        self.add_regrouped("the finest plane seems to come first", finest_first);
    }

    fn misordered_sinusoids(&mut self, plan: &Plan) {
        let waves = plan.axes.iter().flat_map(|axis| &axis.waves);
        let backwards = waves.map(|wave| reversed(&shifts_of(wave)[1..]));
        self.add_regrouped("the sinusoids seem to be shifted the other way", backwards);

        let last_wave_first = |axis: &Axis| {
            let waves = sorted(axis.waves.iter().map(shifts_of).collect());
            waves.into_iter().rev().flatten().collect()
        };
        let groups = plan.axes.iter().map(last_wave_first);
        self.add_regrouped("the frequencies seem to be in reverse order", groups);
    }
}

fn photos_of(plane: &Plane) -> Vec<usize> {
    sorted(plane.photos.into_iter().flatten().collect())
}

fn shifts_of(wave: &Wave) -> Vec<usize> {
    wave.photos.iter().map(|photo| photo.0).collect()
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

fn reversed(frames: &[usize]) -> Vec<usize> {
    frames.iter().rev().copied().collect()
}
