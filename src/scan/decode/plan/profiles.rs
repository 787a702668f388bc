//! Any frames of one coordinate, as the light that each gives along it.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::binary_code::Plane;
use super::thresholds::PLANNING;
use super::wave::Wave;
use crate::scan::numeric::quantile;

/// Fewer levels than this say nothing once their offset and their gain are unknown.
const FEWEST_IN_GROUP: usize = 3;
/// So many positions are tested for a twin, which gives their share to a few percent.
const TESTED: usize = 127;

/// Frames that may have an exposure of their own, and so are correlated apart from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Group {
    Planes,
    Lines,
    Waves,
    /// The channels of colour frames.
    Colours,
}

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub(crate) photo: usize,
    /// Where it is one channel of a colour frame.
    pub(crate) channel: Option<usize>,
    pub(crate) group: Group,
    /// From 0 to 1, at each stripe coordinate.
    pub(crate) light: Arc<[f32]>,
    /// Whether it is drawn in greys, which the projector's gamma bends.
    pub(crate) has_greys: bool,
}

impl Profile {
    fn of_planes(photo: usize, light: Arc<[f32]>) -> Self {
        Self { photo, channel: None, group: Group::Planes, light, has_greys: false }
    }

    pub(super) fn of_plane(plane: &Plane, span: usize) -> impl Iterator<Item = Self> {
        plane.photos.into_iter().zip([true, false]).filter_map(move |(photo, lit_bit)| {
            Some(Self::of_planes(
                photo?,
                (0..span).map(|x| f32::from(plane.bit(x) == lit_bit)).collect(),
            ))
        })
    }

    pub(super) fn of_solid(photo: usize, light: f32, span: usize) -> Self {
        Self::of_planes(photo, vec![light; span].into())
    }

    pub(super) fn of_wave(wave: &Wave, span: usize) -> impl Iterator<Item = Self> {
        wave.photos.iter().map(move |&(photo, phase)| {
            let light =
                |x: usize| (0.5 + 0.5 * (TAU * x as f64 / wave.period + phase).cos()) as f32;
            Self {
                photo,
                channel: None,
                group: Group::Waves,
                light: (0..span).map(light).collect(),
                has_greys: true,
            }
        })
    }
}

/// Profiles in their groups. Together they give each position a code vector.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub(crate) groups: Vec<Vec<Profile>>,
}

impl Code {
    /// A group that is too small to stand alone joins the one before it.
    pub(super) fn new(mut profiles: Vec<Profile>) -> Self {
        profiles.sort_by_key(|profile| profile.group);
        let mut groups: Vec<Vec<Profile>> = Vec::new();
        for group in profiles.chunk_by(|a, b| a.group == b.group) {
            match groups.last_mut() {
                Some(last) if last.len().min(group.len()) < FEWEST_IN_GROUP => {
                    last.extend_from_slice(group)
                }
                _ => groups.push(group.to_vec()),
            }
        }
        Self { groups }
    }

    pub(crate) fn profiles(&self) -> impl Iterator<Item = &Profile> {
        self.groups.iter().flatten()
    }

    /// Makes each group's part of some vectors zero in the mean and of one length, so that all parts
    /// together have the length 1. `rows` has one row for each profile.
    #[inline(always)]
    pub(crate) fn normalise(&self, mut rows: &mut [Vec<f32>]) {
        let length = rows[0].len();
        let mut means = vec![0.0_f32; length];
        let mut scales = vec![0.0_f32; length];
        for group in &self.groups {
            let (own, others) = rows.split_at_mut(group.len());
            means.fill(0.0);
            scales.fill(0.0);
            let share = (own.len() as f32).recip();
            for row in own.iter() {
                means.iter_mut().zip(row).for_each(|(mean, value)| *mean += value * share);
            }
            for row in own.iter_mut() {
                for ((value, mean), square) in row.iter_mut().zip(&means).zip(&mut scales) {
                    *value -= mean;
                    *square += *value * *value;
                }
            }
            let groups = self.groups.len() as f32;
            for scale in &mut scales {
                *scale = (*scale * groups + PLANNING.flattest).sqrt().recip();
            }
            for row in own.iter_mut() {
                row.iter_mut().zip(&scales).for_each(|(value, scale)| *value *= scale);
            }
            rows = others;
        }
    }

    /// In pixels: how far from a position its code typically starts to differ clearly. `None` if
    /// too many positions have a twin within `range` pixels, which nothing could tell from them.
    pub(super) fn resolution(&self, range: usize) -> Option<f32> {
        let mut rows: Vec<Vec<f32>> =
            self.profiles().map(|profile| profile.light.to_vec()).collect();
        if rows.len() < FEWEST_IN_GROUP {
            return None;
        }
        self.normalise(&mut rows);
        let span = rows[0].len();
        let mut widths = Vec::new();
        for x in (0..TESTED).map(|test| (2 * test + 1) * span / (2 * TESTED)) {
            let mut distances = vec![0.0; span];
            for row in &rows {
                for (distance, value) in distances.iter_mut().zip(row) {
                    *distance += (value - row[x]).powi(2);
                }
            }
            let is_alike = |distance: &&f32| **distance < PLANNING.clearly_other.powi(2);
            let before = distances[..x].iter().rev().take_while(is_alike).count();
            let from = distances[x..].iter().take_while(is_alike).count();
            let mut others =
                (x.saturating_sub(range)..x - before).chain(x + from..span.min(x + range));
            if !others.any(|other| distances[other] < PLANNING.twin.powi(2)) {
                widths.push((before + from) as f32 / 2.0);
            }
        }
        let is_unique = widths.len() as f32 >= (1.0 - PLANNING.most_ambiguous) * TESTED as f32;
        let width = quantile(widths, 0.5);
        (is_unique && width < PLANNING.coarsest * span as f32).then_some(width)
    }
}
