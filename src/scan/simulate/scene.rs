//! The built-in scenes. The projector stands at the origin and looks along z at a wall.

use glam::Vec3A;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::board::Board;
use crate::text::choice;

choice! {
    /// What a simulated projector shines on.
    Scene, "scene" {
        /// A plain wall, at a slight angle.
        Plane = "plane",
        /// Plain balls, which cast shadows on the wall.
        Shapes = "shapes",
        /// Thin poles before the wall, which reverse the order of stripes.
        Occluders = "occluders" | "poles",
        /// Balls and wall under a coloured texture.
        Texture = "texture",
        /// A chessboard with squares of 25 mm. Each seed gives it another pose.
        Board = "board" | "chessboard",
    }
}

/// The distance of the wall in metres, on which the projected image is at most 1 wide and 0.75 high.
pub(super) const WALL: f32 = 1.5;

/// In metres. It is more than the rounding of a point on the wall.
const ON_THE_WALL: f32 = 1e-4;

fn wall_normal() -> Vec3A {
    Vec3A::new(0.1, 0.05, -1.0).normalize()
}

pub(super) fn is_before_the_wall(point: Vec3A) -> bool {
    (point - Vec3A::Z * WALL).dot(wall_normal()) > ON_THE_WALL
}

/// All points at `radius` from a centre: a ball, or a pole if it has an `axis`.
struct Round {
    centre: Vec3A,
    axis: Vec3A,
    radius: f32,
}

pub(super) struct World {
    objects: Vec<Round>,
    pub(super) board: Option<Board>,
    /// Waves whose sums make the texture: a direction and a phase for each.
    texture: Vec<(Vec3A, f32)>,
}

pub(super) struct Hit {
    pub(super) point: Vec3A,
    pub(super) normal: Vec3A,
}

impl World {
    pub(super) fn new(scene: Scene, seed: u64) -> Self {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let mut jitter =
            || Vec3A::from([(); 3].map(|()| rng.next_u32() as f32 / u32::MAX as f32 - 0.5));
        let objects = match scene {
            Scene::Plane | Scene::Board => Vec::new(),
            Scene::Shapes | Scene::Texture => [(-0.22, 0.04, 0.11), (0.13, -0.01, 0.16)]
                .map(|(x, y, radius)| Round {
                    centre: Vec3A::new(x, y, 1.4) + 0.06 * jitter(),
                    axis: Vec3A::ZERO,
                    radius,
                })
                .into(),
            Scene::Occluders => [(-0.24, 0.025), (-0.06, 0.012), (0.1, 0.03), (0.27, 0.007)]
                .map(|(x, radius)| Round {
                    centre: Vec3A::new(x, 0.0, 1.2) + 0.05 * jitter(),
                    axis: (Vec3A::Y + 0.3 * jitter()).normalize(),
                    radius,
                })
                .into(),
        };
        let waves = if scene == Scene::Texture { 12 } else { 0 };
        let texture = (0..waves)
            .map(|wave| (jitter() * (30.0 + 12.0 * wave as f32), 6.3 * jitter().x))
            .collect();
        Self {
            objects,
            texture,
            board: (scene == Scene::Board).then(|| Board::new(seed, jitter())),
        }
    }

    /// The first surface along a ray. The wall catches every one.
    pub(super) fn hit(&self, from: Vec3A, way: Vec3A) -> Hit {
        let mut normal = wall_normal();
        let mut nearest = (Vec3A::Z * WALL - from).dot(normal) / way.dot(normal);
        for Round { centre, axis, radius } in &self.objects {
            let across = |vector: Vec3A| vector - *axis * vector.dot(*axis);
            let start = across(from - *centre);
            let step = across(way);
            let middle = -start.dot(step) / step.length_squared();
            let inside = radius * radius - (start + step * middle).length_squared();
            let distance = middle - (inside / step.length_squared()).sqrt();
            if distance > 0.0 && distance < nearest {
                nearest = distance;
                normal = (start + step * distance) / *radius;
            }
        }
        if let Some(board) = &self.board
            && let Some(distance) = board.distance(from, way).filter(|&distance| distance < nearest)
        {
            nearest = distance;
            normal = board.normal;
        }
        Hit { point: from + way * nearest, normal }
    }

    /// The share of red, green and blue that a point reflects.
    pub(super) fn colour(&self, point: Vec3A) -> Vec3A {
        if self.texture.is_empty() {
            return Vec3A::splat(self.board.as_ref().map_or(0.9, |board| board.shade(point)));
        }
        let channel = |first: usize| {
            let waves = self.texture[first..]
                .iter()
                .step_by(3)
                .map(|(way, phase)| (way.dot(point) + phase).sin());
            0.55 + 0.38 * (1.5 * waves.sum::<f32>()).tanh()
        };
        Vec3A::new(channel(0), channel(1), channel(2))
    }
}
