//! Whether the stated uncertainty covers the true error, on synthetic views of a known rig.

use glam::{DMat3, DVec3};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::*;
use crate::canvas::Size;
use crate::scan::geometry::lens::rotation;

struct Chance(SplitMix64);

impl Chance {
    /// From -1 to 1.
    fn any(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / f64::from(u32::MAX) * 2.0 - 1.0
    }

    fn noisy(&mut self, pixel: [f64; 2]) -> [f64; 2] {
        pixel.map(|part| part + 0.05 * (self.any() + self.any() + self.any()))
    }
}

/// Lengths are in squares. The lenses' k3 and the board's ripple are more than the model has.
#[derive(Clone)]
struct Truth {
    camera: Lens,
    projector: Lens,
    rotation: DMat3,
    bow: [f64; 3],
    ripple: f64,
    stretch: f64,
    reach: f64,
    distance: f64,
}

impl Truth {
    fn new(chance: &mut Chance) -> Self {
        let mut lens = |focal: f64, centre: [f64; 2], k1: f64| {
            let mut lens = Lens::new([focal * (1.0 + 0.05 * chance.any()); 2], centre, None);
            let sizes = [0.03, 0.1, 0.002, 0.002, 0.05];
            (0..5).for_each(|term| lens.distortion[term] = sizes[term] * chance.any());
            lens.distortion[0] += k1;
            lens
        };
        Self {
            camera: lens(950.0, [405.0, 296.0], -0.12),
            projector: lens(1700.0, [512.0, 740.0], 0.03),
            rotation: rotation(DVec3::new(0.2, -0.23, 0.0)),
            bow: [0.03, 0.02, 0.01].map(|size| size * chance.any()),
            ripple: 0.002 * chance.any(),
            stretch: 0.001 * chance.any(),
            reach: 3.0,
            distance: 26.0,
        }
    }

    fn lit(&self, point: DVec3) -> [f64; 2] {
        self.projector.project((self.rotation * (point - DVec3::new(-6.0, 0.8, 0.0))).into())
    }

    /// The view, and the true places of its corners.
    fn view(&self, index: usize, chance: &mut Chance) -> (View, Vec<DVec3>) {
        let way = 2.4 * index as f64 + 0.3 * chance.any();
        let tilt = 0.48 + 0.13 * chance.any();
        let rotation = rotation(DVec3::new(way.cos(), way.sin(), 0.0) * tilt)
            * rotation(DVec3::Z * 0.25 * chance.any());
        let [x, y] = [[1.0, 0.7], [-1.0, -0.7], [1.0, -0.7], [-1.0, 0.7]][index % 4];
        let middle = DVec3::new(self.reach * x, self.reach * y, self.distance + 2.5 * chance.any());
        let point = |[x, y]: [f64; 2]| {
            let u = x / 4.0;
            let v = y / 2.5;
            let bow = self.bow[0] * u * u + self.bow[1] * v * v + self.bow[2] * u * v;
            let height = bow + self.ripple * (3.0 * u + 2.0 * v).sin();
            rotation * DVec3::new(x, y * (1.0 + self.stretch), height) + middle
        };
        let places = (0..54).map(|at| [f64::from(at % 9) - 4.0, f64::from(at / 9) - 2.5]);
        let seen = |place| self.camera.project(point(place).into());
        let view = View {
            camera: Size::new(800, 600).unwrap(),
            projector: Size::new(1024, 768).unwrap(),
            sides: [9, 6],
            corners: places.clone().map(|place| (place, chance.noisy(seen(place)))).collect(),
            patches: (places.clone())
                .map(|place| (seen(place), chance.noisy(self.lit(point(place)))))
                .collect(),
            uses_markers: false,
            tolerance: 2.0,
        };
        (view, places.map(point).collect())
    }

    /// By bisection on the projector's column, which shares nothing with the stated error.
    fn depth_error(&self, found: &crate::scan::geometry::Calibration, point: DVec3) -> f64 {
        let ray = DVec3::from(found.camera.ray(self.camera.project(point.into())));
        let rotation = DMat3::from_cols_array_2d(&found.rotation).transpose();
        let mut near = 0.8 * point.z;
        let mut far = 1.2 * point.z;
        for _ in 0..40 {
            let depth = (near + far) / 2.0;
            let own = rotation * ray * depth + DVec3::from(found.translation);
            if found.projector.project(own.into())[0] > self.lit(point)[0] {
                near = depth;
            } else {
                far = depth;
            }
        }
        (near - point.z).abs()
    }
}

fn calibrator(views: impl IntoIterator<Item = View>) -> Calibrator {
    let mut calibrator = Calibrator::new(&Chessboard::new(1.0, "squares").unwrap());
    for (index, view) in views.into_iter().enumerate() {
        calibrator.views.push((format!("pose{index}"), view));
    }
    calibrator
}

#[test]
fn the_stated_error_of_depth_is_honest() {
    const RIGS: usize = 60;
    let mut ratios = [Vec::new(), Vec::new()];
    for seed in 0..RIGS {
        let mut chance = Chance(SplitMix64::seed_from_u64(seed as u64));
        let truth = Truth::new(&mut chance);
        let (views, points): (Vec<_>, Vec<_>) =
            (0..4 + seed % 7).map(|index| truth.view(index, &mut chance)).unzip();
        let report = calibrator(views).fit().unwrap();
        assert!(report.warnings.is_empty(), "{seed}: {:?}", report.warnings);
        let points = points.concat();
        let error = |point: &DVec3| truth.depth_error(&report.calibration, *point);
        let middle = points.iter().sum::<DVec3>() / points.len() as f64;
        ratios[0].push(error(&middle) / report.depth_error.middle);
        ratios[1].push(points.iter().map(error).fold(0.0, f64::max) / report.depth_error.corners);
    }
    for ratios in ratios {
        let within = ratios.iter().filter(|&&ratio| ratio <= 2.0).count();
        let usual = median(ratios);
        println!(
            "{within} of {RIGS} lie within twice the stated error, and usually at {usual:.2} of it"
        );
        assert!(10 * within >= 9 * RIGS && usual >= 1.0 / 3.0, "{within} {usual}");
    }
}

#[test]
fn each_flaw_draws_the_warning_that_names_it() {
    type Spoil = fn(&mut Truth, usize);
    let flaws: [(&str, usize, Spoil); 5] = [
        ("before 'pose3'", 6, |truth, pose| {
            if pose >= 3 {
                truth.rotation *= rotation(DVec3::Y * 0.1_f64.to_radians());
            }
        }),
        ("keystone", 6, |truth, _| truth.projector.matrix[0][1] = 30.0),
        ("3.0% longer across", 6, |truth, _| truth.stretch = 0.03),
        ("cover only", 6, |truth, _| (truth.reach, truth.distance) = (0.0, 40.0)),
        ("unchecked", 3, |_, _| ()),
    ];
    for (phrase, poses, spoil) in flaws {
        let mut chance = Chance(SplitMix64::seed_from_u64(1));
        let truth = Truth::new(&mut chance);
        let views = (0..poses).map(|pose| {
            let mut own = truth.clone();
            spoil(&mut own, pose);
            own.view(pose, &mut chance).0
        });
        let warnings = calibrator(views).fit().unwrap().warnings;
        assert!(
            warnings.first().is_some_and(|text| text.contains(phrase)),
            "{phrase}: {warnings:?}"
        );
    }
}

#[test]
fn a_repeated_pose_is_skipped_and_a_known_camera_is_kept() {
    let mut chance = Chance(SplitMix64::seed_from_u64(2));
    let truth = Truth::new(&mut chance);
    let mut views: Vec<View> = (0..4).map(|index| truth.view(index, &mut chance).0).collect();
    views.push(views[1].clone());
    let report = calibrator(views).camera(truth.camera).fit().unwrap();
    assert!(report.poses.len() == 4 && report.skipped[0].reason.contains("'pose1'"));
    let found = report.calibration;
    assert_eq!(Lens { size: None, ..found.camera }, truth.camera);
    assert!((found.baseline() - 6.0_f64.hypot(0.8)).abs() < 0.02);
}
