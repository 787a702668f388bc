//! Tracing each camera pixel to the projector once, and lighting it with any frame.

use glam::{Vec2, Vec3A};
use palette::Srgb;

use super::rig::Rig;
use super::scene::{Hit, WALL, World, is_before_the_wall};
use super::sensor::{self, filled};
use crate::canvas::{Canvas, Mirrors, Orientation, Size};
use crate::color::Rgb;
use crate::error::{Result, invalid};
use crate::parallel;
use crate::recipe::Recipe;
use crate::render::Frame;
use crate::scan::decode::Map;
#[cfg(feature = "geometry")]
use crate::scan::geometry::{Calibration, Lens};
use crate::scan::photo::Photo;
use crate::slides::Slides;

/// Beside and above the projector, so that both coordinates change with depth.
const CAMERA: Vec3A = Vec3A::new(0.28, -0.12, 0.0);
/// The width of wall that the camera sees.
const FIELD: f32 = 1.12;
/// With a room around it, the camera sees so many times as much.
const ROOM_FIELD: f32 = 1.6;
/// Automatic exposure brings the mean light to this share of white, as a light meter does.
const METERED: f32 = 0.3;
/// It opens up by at most this factor, since a camera has a longest exposure.
const MOST_GAIN: f32 = 4.0;
/// Four rays through each pixel, on a turned grid.
const RAYS: [(f32, f32); 4] = [(-0.125, -0.375), (0.375, -0.125), (0.125, 0.375), (-0.375, 0.125)];

/// A pixel on the edge of a square gets a Fibonacci lattice of rays, or corners would move in steps.
const EDGE_RAYS: usize = 34;
const EDGE_STRIDE: usize = 21;

/// Traced pixels are kept for the next frame while they take at most so many bytes.
const MOST_KEPT_BYTES: usize = 128 << 20;

/// A rig, set up to photograph some frames.
///
/// There is no bounced light.
pub struct Simulation {
    pub(super) slides: Slides,
    pub(super) rig: Rig,
    projector: Size,
    mirrors: Mirrors,
    world: World,
    /// Empty where each photo traces its own.
    pixels: Vec<Pixel>,
}

#[derive(Clone, Copy)]
struct Pixel {
    /// For each ray, its place on the projector's image and the share of light that it gets.
    rays: [[f32; 3]; RAYS.len()],
    colour: [f32; 3],
}

impl Simulation {
    /// Sets the rig up for some frames.
    ///
    /// # Errors
    /// If a value of the rig is out of range, or the frames have several sizes.
    pub fn new(slides: &Slides, rig: &Rig) -> Result<Self> {
        rig.check()?;
        let projector = slides.size()?;
        let mirrors =
            slides.frames().find_map(|(_, frame)| frame).map_or(Mirrors::Square, Frame::mirrors);
        let world = World::new(rig.scene, rig.seed);
        let mut simulation = Self {
            slides: slides.clone(),
            rig: rig.clone(),
            projector,
            mirrors,
            world,
            pixels: Vec::new(),
        };
        if slides.frames().len() > 1 && rig.camera.area() <= MOST_KEPT_BYTES / size_of::<Pixel>() {
            simulation.pixels = filled(rig.camera, simulation.pixel_tracer())?;
        }
        Ok(simulation)
    }

    fn pixel_tracer(&self) -> impl Fn(usize) -> Pixel + Sync {
        let trace = self.tracer();
        let reflectance =
            |color: Rgb| Vec3A::from(<[f32; 3]>::from(Srgb::from(color.0).into_linear()));
        let of_objects = self.rig.object_color.map(reflectance);
        move |index| {
            let rays = RAYS.map(|offset| trace(index, offset));
            let colour_at = |offset| self.world.colour(trace(index, offset).0);
            let is_edge = || {
                [(-0.5, -0.5), (0.5, 0.5)].iter().any(|&(x, y)| {
                    colour_at((x, y)) != colour_at((x, -y))
                        || colour_at((x, y)) != colour_at((-x, y))
                })
            };
            let mut colour = match self.world.board {
                Some(_) if is_edge() => {
                    let offset = |ray: usize| (ray as f32 + 0.5) / EDGE_RAYS as f32 - 0.5;
                    let each = (0..EDGE_RAYS)
                        .map(|ray| colour_at((offset(ray), offset(ray * EDGE_STRIDE % EDGE_RAYS))));
                    each.sum::<Vec3A>() / EDGE_RAYS as f32
                }
                Some(_) => self.world.colour(rays[0].0),
                None => self.world.colour(0.5 * (rays[0].0 + rays[2].0)),
            };
            if let Some(of_objects) = of_objects {
                let on_objects = rays.iter().filter(|ray| is_before_the_wall(ray.0)).count();
                colour *= Vec3A::ONE.lerp(of_objects, on_objects as f32 / RAYS.len() as f32);
            }
            Pixel { colour: colour.into(), rays: rays.map(|ray| ray.1) }
        }
    }

    /// From a camera pixel and an offset within it, to the point that is seen and its ray.
    fn tracer(&self) -> impl Fn(usize, (f32, f32)) -> (Vec3A, [f32; 3]) + Sync {
        let camera = sides(self.rig.camera);
        let projector = sides(self.projector);
        let [right, down, forward] = camera_axes();
        let turn = Vec2::from_angle(self.rig.roll.to_radians());
        let pixels_per_unit = self.projector_focal();
        move |index, offset| {
            let place = Vec2::new(
                (index % self.rig.camera.columns()) as f32,
                (index / self.rig.camera.columns()) as f32,
            );
            let on_wall = turn.rotate(place + Vec2::from(offset) + 0.5 - camera / 2.0)
                * self.field()
                / camera.max_element();
            let Hit { point, normal } =
                self.world.hit(CAMERA, forward + right * on_wall.x + down * on_wall.y);
            let is_shaded = self.world.hit(Vec3A::ZERO, point).point.distance_squared(point) > 1e-7;
            let light = if is_shaded {
                0.0
            } else {
                -normal.dot(point.normalize()) * (0.92 * WALL / point.z).powi(2).min(1.05)
            };
            let on_image = point.truncate() / point.z * pixels_per_unit + projector / 2.0 - 0.5;
            (point, [on_image.x, on_image.y, light.max(0.0)])
        }
    }

    fn field(&self) -> f32 {
        if self.rig.room > 0.0 { ROOM_FIELD * FIELD } else { FIELD }
    }

    /// In pixels, across and down. On diamond mirrors a pixel is twice as wide as it is high.
    fn projector_focal(&self) -> Vec2 {
        let rows_per_column = if self.mirrors == Mirrors::Diamond { 2.0 } else { 1.0 };
        let projector = sides(self.projector);
        let across = projector.x.max(projector.y / rows_per_column / 0.75) * WALL;
        Vec2::new(across, across * rows_per_column)
    }

    /// The true calibration of the virtual rig, in millimetres.
    #[cfg(feature = "geometry")]
    pub fn calibration(&self) -> Calibration {
        let lens = |size: Size, focal: Vec2| {
            Lens::new(
                focal.to_array().map(f64::from),
                (sides(size) / 2.0 - 0.5).to_array().map(f64::from),
                Some(size),
            )
        };
        let [right, down, forward] = camera_axes();
        let (sine, cosine) = self.rig.roll.to_radians().sin_cos();
        let axes =
            [right * cosine + down * sine, down * cosine - right * sine, forward.normalize()];
        Calibration {
            camera: lens(
                self.rig.camera,
                Vec2::splat(forward.length() * sides(self.rig.camera).max_element() / self.field()),
            ),
            projector: lens(self.projector, self.projector_focal()),
            rotation: [0, 1, 2].map(|row| axes.map(|axis| axis[row].into())),
            translation: (CAMERA * 1000.0).to_array().map(f64::from),
            unit: Some("mm".to_owned()),
        }
    }

    /// The RGB photo of the frame at an index.
    ///
    /// # Errors
    /// If there is no such frame, or memory is short.
    pub fn photo(&self, index: usize) -> Result<Photo<'static>> {
        let Some(slide) = self.slides.all.get(index) else {
            return Err(invalid!(
                "there is no frame {index}; use 0 to {}",
                self.slides.all.len() - 1
            ));
        };
        let lights = self.lights(slide.frame().map(Frame::recipe));
        let image = slide.to_rgb8();
        let columns = self.projector.columns();
        let rows = self.projector.rows();
        let shown = |x: i32, y: i32| match (x as usize) < columns && (y as usize) < rows {
            true => {
                let pixel = &image[3 * (y as usize * columns + x as usize)..][..3];
                Vec3A::new(
                    lights[usize::from(pixel[0])],
                    lights[usize::from(pixel[1])],
                    lights[usize::from(pixel[2])],
                )
            }
            false => Vec3A::ZERO,
        };
        // The projector's lens blends each pixel with its neighbours.
        let ray = |&[x, y, light]: &[f32; 3]| {
            let x = x.clamp(-2.0, 1e6);
            let y = y.clamp(-2.0, 1e6);
            let left = (x + 2.0) as i32 - 2;
            let top = (y + 2.0) as i32 - 2;
            let row = |y: i32| shown(left, y).lerp(shown(left + 1, y), x - left as f32);
            row(top).lerp(row(top + 1), y - top as f32) * light
        };
        let trace = self.pixel_tracer();
        let is_outside = |&[x, y, _]: &[f32; 3]| {
            !(-1.0..columns as f32).contains(&x) || !(-1.0..rows as f32).contains(&y)
        };
        let mut light = filled(self.rig.camera, |index| {
            let Pixel { rays, colour } =
                self.pixels.get(index).copied().unwrap_or_else(|| trace(index));
            let projected = rays.iter().map(ray).sum::<Vec3A>() / RAYS.len() as f32;
            let room = if is_outside(&rays[0]) { self.rig.room } else { 0.0 };
            (Vec3A::from(colour) * (projected + self.rig.ambient + room)).to_array()
        })?;
        if self.rig.auto_exposure {
            let all = light.as_flattened_mut();
            let mean = all.iter().map(|&light| f64::from(light)).sum::<f64>() / all.len() as f64;
            let gain = (METERED / mean as f32).min(MOST_GAIN);
            all.iter_mut().for_each(|light| *light *= gain);
        }
        sensor::develop(&light, &self.rig, index)
    }

    /// The light that each level gives. Unless the rig says otherwise, the projector is the one
    /// that the frame corrects for.
    fn lights(&self, recipe: Option<&Recipe>) -> [f32; 256] {
        let response = recipe.and_then(|recipe| recipe.response.as_ref());
        if let (Some(response), None) = (response, self.rig.projector_gamma) {
            return std::array::from_fn(|level| response.share_at(level as f64) as f32);
        }
        let assumed = recipe.and_then(|recipe| recipe.gamma).unwrap_or(1.0) as f32;
        let gamma = self.rig.projector_gamma.unwrap_or(assumed);
        std::array::from_fn(|level| (level as f32 / 255.0).powf(gamma))
    }

    /// For each camera pixel, whether it sees something that stands before the wall.
    pub(crate) fn objects(&self) -> Vec<bool> {
        let trace = self.tracer();
        parallel::of_pixels(self.rig.camera.area(), |index| {
            is_before_the_wall(trace(index, (0.0, 0.0)).0)
        })
    }

    /// The true map, with NaN where no light falls. It has the stripe coordinate if all frames
    /// with a position share one, and else x and y.
    pub fn truth(&self) -> Map {
        // A lone image of another program has no frame to go by, and gets both coordinates.
        let slides = self.slides.all.iter();
        let slides = slides.filter(|slide| slide.frame().is_some() || self.slides.all.len() > 1);
        let mut canvases: Vec<Canvas> = slides.filter_map(|slide| slide.canvas()).collect();
        canvases.dedup();
        if canvases.len() != 1 {
            let upright = |orientation| Canvas {
                size: self.projector,
                mirrors: Mirrors::Square,
                orientation,
            };
            canvases = vec![upright(Orientation::Vertical), upright(Orientation::Horizontal)];
        }
        let trace = self.tracer();
        let inside = |value: f32, side: u32| (-0.5..side as f32 - 0.5).contains(&value);
        let coordinate = |canvas: Canvas| {
            let [a, b, c] = canvas.linear();
            let of_pixel = |index| {
                let (_, [x, y, light]) = trace(index, (0.0, 0.0));
                let is_lit = light > 0.0
                    && inside(x, self.projector.width())
                    && inside(y, self.projector.height());
                if is_lit { a * x + b * y + c } else { f32::NAN }
            };
            (canvas, parallel::of_pixels(self.rig.camera.area(), of_pixel))
        };
        Map::new(self.rig.camera, canvases.into_iter().map(coordinate).collect(), vec![0.5; 2])
    }
}

fn sides(size: Size) -> Vec2 {
    Vec2::new(size.width() as f32, size.height() as f32)
}

/// Right and down before any roll, and the way from the camera to the middle of the wall.
fn camera_axes() -> [Vec3A; 3] {
    let forward = Vec3A::Z * WALL - CAMERA;
    let right = Vec3A::Y.cross(forward).normalize();
    [right, forward.cross(right).normalize(), forward]
}
