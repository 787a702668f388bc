//! The definitions, written out as plainly as possible, for the real code to be compared with.

use std::collections::{HashMap, HashSet};

use image::{Rgb, RgbImage};

pub(crate) const DEFAULT_H73: &str = "\
    012345601324506124356102354602134650142365103254062143605125340162304516326452015364024135026136\
    145302564104250362461504312635130524031642652105314620341562514046303526260301064643215252315154\
    160405634216165353232041412120656542420205054543430606363131";

/// The default rule, with a stack of words and a set of used edges.
pub(crate) fn hierholzer(k: usize, n: usize) -> Vec<u8> {
    let codes = || (0..=u8::MAX).take(k);
    if n == 1 {
        return codes().collect();
    }
    let start: Vec<u8> = (0..n - 1).map(|code| (code % k) as u8).collect();
    let mut uses: HashMap<u8, usize> =
        codes().map(|c| (c, start.iter().filter(|&&s| s == c).count())).collect();
    let (mut stack, mut used, mut tour) = (vec![start], HashSet::new(), Vec::new());
    while let Some(vertex) = stack.last().cloned() {
        let free = codes()
            .filter(|&code| code != vertex[n - 2] && !used.contains(&(vertex.clone(), code)));
        match free.min_by_key(|code| (uses[code], *code)) {
            Some(code) => {
                *uses.get_mut(&code).unwrap() += 1;
                stack.push([&vertex[1..], &[code]].concat());
                used.insert((vertex, code));
            }
            None => tour.push(stack.pop().unwrap()[0]),
        }
    }
    tour.reverse();
    tour.pop();
    tour
}

pub(crate) fn windows_differ(codes: &[u8], n: usize) -> bool {
    let mut seen = HashSet::new();
    codes.windows(n).all(|window| seen.insert(window))
}

pub(crate) fn is_valid_run(codes: &[u8], n: usize) -> bool {
    codes.windows(2).all(|pair| pair[0] != pair[1]) && windows_differ(codes, n)
}

pub(crate) fn around(cycle: &[u8], offset: usize, length: usize) -> Vec<u8> {
    cycle.iter().copied().cycle().skip(offset).take(length).collect()
}

pub(crate) fn is_whole_cycle(cycle: &[u8], k: usize, n: usize) -> bool {
    cycle.len() == k * (k - 1).pow(n as u32 - 1)
        && cycle.iter().all(|&code| usize::from(code) < k)
        && is_valid_run(&around(cycle, 0, cycle.len() + n - 1), n)
}

/// The smallest window length at which any two windows differ in at least `places` places.
pub(crate) fn window_for(codes: &[u8], places: usize) -> usize {
    let suffices = |&length: &usize| {
        let windows: Vec<_> = codes.windows(length).collect();
        let apart = |a: &[u8], b: &[u8]| a.iter().zip(b).filter(|(a, b)| a != b).count() >= places;
        (0..windows.len()).all(|i| (0..i).all(|j| apart(windows[i], windows[j])))
    };
    (1..).find(suffices).unwrap()
}

/// Spread, fewest flips and check window.
pub(crate) fn quality(codes: &[u8], palette: &[[u8; 3]]) -> (usize, usize, usize) {
    let counts: Vec<_> = (0..palette.len())
        .map(|c| codes.iter().filter(|&&code| usize::from(code) == c).count())
        .collect();
    let flips = |pair: &[u8]| {
        (0..3)
            .filter(|&c| palette[usize::from(pair[0])][c] != palette[usize::from(pair[1])][c])
            .count()
    };
    let spread = counts.iter().max().unwrap() - counts.iter().min().unwrap();
    (spread, codes.windows(2).map(flips).min().unwrap_or(0), window_for(codes, 2))
}

pub(crate) fn corner(bits: u8) -> [u8; 3] {
    [bits >> 2 & 1, bits >> 1 & 1, bits & 1].map(|bit| bit * 255)
}

pub(crate) fn rgb7() -> Vec<[u8; 3]> {
    (1..=7).map(corner).collect()
}

/// A layout of the default colours.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) size: (u32, u32),
    pub(crate) orientation: &'static str,
    pub(crate) diamond: bool,
    pub(crate) codes: Vec<u8>,
    pub(crate) pitch: Option<usize>,
    pub(crate) gap: usize,
    pub(crate) cosine: bool,
    pub(crate) brightness: f64,
    pub(crate) gamma: f64,
}

impl Pattern {
    pub(crate) fn plain(size: (u32, u32), orientation: &'static str, codes: Vec<u8>) -> Self {
        Self {
            size,
            orientation,
            diamond: false,
            codes,
            pitch: None,
            gap: 0,
            cosine: false,
            brightness: 1.0,
            gamma: 1.0,
        }
    }

    fn coordinate(&self, x: u32, y: u32) -> usize {
        let height = self.size.1;
        (match (self.orientation, self.diamond) {
            ("vertical", _) => x,
            ("horizontal", _) => y,
            ("diagonal", false) => x + y,
            ("diagonal", true) => x + y / 2,
            (_, false) => x + (height - 1 - y),
            (_, true) => x + (height - y) / 2,
        }) as usize
    }

    pub(crate) fn span(&self) -> usize {
        1 + (0..self.size.1).map(|y| self.coordinate(self.size.0 - 1, y)).max().unwrap()
    }

    /// The starts and the ends.
    pub(crate) fn edges(&self) -> (Vec<usize>, Vec<usize>) {
        let (span, count) = (self.span(), self.codes.len());
        let edge = |i: usize| {
            self.pitch.map_or(i * span / count, |pitch| (span - pitch * count) / 2 + i * pitch)
        };
        (0..count).map(|i| (edge(i), edge(i + 1) - self.gap)).unzip()
    }

    pub(crate) fn image(&self) -> RgbImage {
        let (starts, ends) = self.edges();
        let mut line = vec![[0; 3]; self.span()];
        for ((start, end), &code) in starts.into_iter().zip(ends).zip(&self.codes) {
            for (j, pixel) in line[start..end].iter_mut().enumerate() {
                let angle = std::f64::consts::TAU * (j as f64 + 0.5) / (end - start) as f64;
                let v = if self.cosine { 0.5 - 0.5 * angle.cos() } else { 1.0 };
                let level = rounded(255.0 * (self.brightness * v).powf(1.0 / self.gamma)) as u8;
                *pixel = corner(code + 1).map(|full| full.min(level));
            }
        }
        RgbImage::from_fn(self.size.0, self.size.1, |x, y| Rgb(line[self.coordinate(x, y)]))
    }
}

/// An exact half rounds up, whichever side of it the cosine's error falls on.
pub(crate) fn rounded(value: f64) -> f64 {
    ((value * 1e7).round() / 1e7).round()
}
