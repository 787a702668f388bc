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
    let count = names.len();
    let mut orders = Vec::<PhotoOrder>::new();
    let plain = || (0..count).collect::<Vec<usize>>();
    // `taken` lists the frames in the order in which they seem to have been photographed.
    let mut add = |text: &str, taken: Vec<usize>| {
        let mut photos = plain();
        photos.sort_by_key(|&photo| taken[photo]);
        if photos != plain() && orders.iter().all(|order| order.photos != photos) {
            orders.push(PhotoOrder { photos, text: text.to_owned() });
        }
    };
    // Within each group, the frames take each other's places in this order.
    let regrouped = |groups: Vec<Vec<usize>>| {
        let mut taken = plain();
        for group in groups {
            let mut places = group.clone();
            places.sort_unstable();
            places.into_iter().zip(group).for_each(|(place, frame)| taken[place] = frame);
        }
        taken
    };
    let exchanged = |a: usize, b: usize| {
        (
            format!("{} and {} seem to be swapped", names[a.min(b)], names[a.max(b)]),
            regrouped(vec![vec![a.max(b), a.min(b)]]),
        )
    };
    if let &[a, b] = suspects {
        let (text, taken) = exchanged(a, b);
        add(&text, taken);
    }
    if let (Some(white), Some(black)) = (plan.white, plan.black) {
        let (text, taken) = exchanged(white, black);
        add(&text, taken);
        let others: Vec<usize> =
            (0..count).filter(|&frame| frame != white && frame != black).collect();
        for (which, pair) in
            [("white and black", [white, black]), ("black and white", [black, white])]
        {
            add(&format!("{which} seem to come first"), [&pair[..], &others].concat());
            add(&format!("{which} seem to come last"), [&others[..], &pair].concat());
        }
    }
    add("the photos seem to be in reverse order", (0..count).rev().collect());
    add(
        "the last photo seems to come first",
        (0..count).map(|at| (at + count - 1) % count).collect(),
    );
    add("the first photo seems to come last", (0..count).map(|at| (at + 1) % count).collect());
    for first in [0, 1] {
        let mut taken = plain();
        taken.sort_by_key(|frame| (frame + first).to_string());
        add("the photos seem to have been sorted as text, with 10 before 2", taken);
    }

    let codes = || plan.axes.iter().flat_map(|axis| &axis.binary);
    let photos_of = |plane: &Plane| {
        let mut photos: Vec<usize> = plane.photos.into_iter().flatten().collect();
        photos.sort_unstable();
        photos
    };
    let mut pairs: Vec<Vec<usize>> = codes().flat_map(|code| &code.planes).map(photos_of).collect();
    pairs.sort();
    let reversed = |group: &Vec<usize>| group.iter().rev().copied().collect::<Vec<_>>();
    add(
        "each inverse seems to come before its plane",
        regrouped(pairs.iter().map(reversed).collect()),
    );
    let side = |side: usize| pairs.iter().filter_map(move |pair| pair.get(side).copied());
    add(
        "the inverses seem to come after all the planes",
        regrouped(vec![side(0).chain(side(1)).collect()]),
    );
    let finest_first = codes().map(|code| code.planes.iter().rev().flat_map(photos_of).collect());
    add("the finest plane seems to come first", regrouped(finest_first.collect()));

    let shifts_of = |wave: &Wave| wave.photos.iter().map(|photo| photo.0).collect::<Vec<_>>();
    let mut waves: Vec<Vec<usize>> =
        plan.axes.iter().flat_map(|axis| &axis.waves).map(shifts_of).collect();
    waves.sort();
    let backwards = waves.iter().map(|shifts| reversed(&shifts[1..].to_vec()));
    add("the sinusoids seem to be shifted the other way", regrouped(backwards.collect()));
    let other_way = |axis: &Axis| {
        let mut waves: Vec<Vec<usize>> = axis.waves.iter().map(shifts_of).collect();
        waves.sort();
        waves.into_iter().rev().flatten().collect()
    };
    add(
        "the frequencies seem to be in reverse order",
        regrouped(plan.axes.iter().map(other_way).collect()),
    );

    if let &[a, b, c, d] = suspects {
        let text = format!(
            "{} and {} seem to be swapped with {} and {}",
            names[a], names[b], names[c], names[d]
        );
        let mut taken = plain();
        taken.swap(a, c);
        taken.swap(b, d);
        add(&text, taken);
    }
    let among = suspects
        .iter()
        .enumerate()
        .flat_map(|(at, &a)| suspects[..at].iter().map(move |&b| (b, a)));
    for (a, b) in among.chain((1..count).map(|photo| (photo - 1, photo))) {
        let (text, taken) = exchanged(a, b);
        add(&text, taken);
    }
    orders
}
