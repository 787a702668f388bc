//! Generating, searching and looking up.

use std::collections::HashMap;

use fringehop::sequence::{self, Shape, WindowIndex};
use fringehop::{Fringes, Method, Recipe};

use crate::measure::{MIB, medians, peak_memory, scratch, seconds};
use crate::report::{Report, Target};

const LOOKUPS: usize = 1 << 21;

pub(crate) fn run(report: &mut Report) {
    let shape = |order| Shape::new(7, order).unwrap();
    let per_code = |order| {
        seconds(|| sequence::hierholzer(shape(order))) / shape(order).length().unwrap() as f64
    };
    let times = medians(3, [&mut || per_code(10), &mut || medians(9, [&mut || per_code(7)])[0]]);
    report.ratio("time for each code: H(7,10) / H(7,7)", times, Target::AtMost(3.0, 3.8));
    let peak = peak_memory(scratch().path(), "sequence -n 10");
    let per_code = peak / shape(10).length().unwrap() as f64;
    report.row(
        "peak memory for each code, H(7,10)",
        &format!("{:.0} MiB", peak / MIB),
        per_code,
        " B",
        Target::AtMost(4.0, 4.0),
    );

    lookups::<3>(report);
    lookups::<8>(report);

    for fringes in [64, 128, 240, 252] {
        let recipe = |seed| Recipe::new().method(Method::Optimized).fringes(fringes).seed(seed);
        let slowest =
            (0..50).map(|seed| seconds(|| Fringes::new(&recipe(seed)))).fold(0.0, f64::max);
        let work = format!("optimized, {fringes} fringes, slowest of 50 seeds");
        report.row(&work, "", slowest * 1e3, " ms", Target::AtMost(1000.0, 1000.0));
    }
}

/// The map has inline keys, which is its fastest form.
fn lookups<const N: usize>(report: &mut Report) {
    let mut line = sequence::hierholzer(Shape::new(7, N).unwrap()).unwrap();
    line.extend_from_within(..N - 1);
    let windows: Vec<[u8; N]> = line.windows(N).map(|window| window.try_into().unwrap()).collect();
    let map: HashMap<[u8; N], u32> = windows.iter().copied().zip(0..).collect();
    let index = WindowIndex::new(line.as_slice().to_vec(), N).unwrap();

    let scattered = (0..LOOKUPS as u64)
        .map(|n| (n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % windows.len());
    let expected: usize = scattered.clone().sum();
    let queries: Vec<[u8; N]> = scattered.map(|position| windows[position]).collect();
    let times = medians(
        11,
        [
            &mut || {
                seconds(|| {
                    assert_eq!(
                        queries.iter().map(|query| map[query] as usize).sum::<usize>(),
                        expected
                    )
                })
            },
            &mut || {
                seconds(|| {
                    assert_eq!(
                        queries.iter().filter_map(|query| index.position(query)).sum::<usize>(),
                        expected
                    )
                })
            },
        ],
    );
    let work = format!("lookup in H(7,{N}): `HashMap` / `WindowIndex`");
    report.ratio(&work, times.map(|time| time / LOOKUPS as f64), Target::AtLeast(3.0, 2.2));
    let bytes = index.heap_bytes() as f64 / windows.len() as f64;
    report.row(
        &format!("index of H(7,{N}), for each window"),
        "",
        bytes,
        " B",
        Target::AtMost(8.0, 8.0),
    );
}
