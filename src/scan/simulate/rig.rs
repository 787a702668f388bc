//! The scene and the camera of a simulation.

use serde::Serialize;

use super::scene::Scene;
use crate::canvas::Size;
use crate::color::Rgb;
use crate::error::{Result, invalid, message};

/// More would take many gigabytes.
const MAX_PIXELS: usize = 50_000_000;

/// A scene, and the camera that photographs it. Change the fields of its default.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rig {
    /// What the projector shines on.
    pub scene: Scene,
    /// The colour of what stands before the wall, under white light. Without it, that is as the scene has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub object_color: Option<Rgb>,
    /// The size of the photos, of up to 50 megapixels.
    #[serde(serialize_with = "as_text")]
    pub camera: Size,
    /// The deviation of the lens's blur, in camera pixels.
    pub blur: f32,
    /// The share of a channel's light that reaches the next channel.
    pub crosstalk: f32,
    /// The room's light, as a share of the projector's white.
    pub ambient: f32,
    /// The deviation of the noise, in levels of 255.
    pub noise: f32,
    /// At 1, white is just short of clipping.
    pub exposure: f32,
    /// Whether the camera opens up for dark frames and closes for bright ones, as a webcam does.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub auto_exposure: bool,
    /// The light of a room around the projected image, as a share of the projector's white. Above 0, the
    /// camera takes a wider view, so that it sees the room too.
    #[serde(skip_serializing_if = "is_zero")]
    pub room: f32,
    /// How far the camera is turned about its axis, in degrees.
    pub roll: f32,
    /// The camera's gamma; 1 is linear.
    pub camera_gamma: f32,
    /// The projector's own gamma. Without it, the projector has the one that each frame corrects for.
    pub projector_gamma: Option<f32>,
    /// How far red lies to one side of green, and blue to the other, in camera pixels.
    pub misregistration: f32,
    /// Whether the sensor has a Bayer mosaic, from which the camera interpolates the colours.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub mosaic: bool,
    /// The strength of the camera's unsharp mask. Webcams have about 1.
    #[serde(skip_serializing_if = "is_zero")]
    pub sharpening: f32,
    /// The bits of each sample, from 8 to 16. More than 8 are stored in the lowest bits of 16.
    pub bits: u32,
    /// Varies the noise, the texture and the places of the objects.
    pub seed: u64,
}

fn as_text<S: serde::Serializer>(size: &Size, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(size)
}

fn is_zero(value: &f32) -> bool {
    *value == 0.0
}

impl Default for Rig {
    fn default() -> Self {
        Self {
            scene: Scene::Shapes,
            object_color: None,
            camera: Size::new(1600, 1200).unwrap_or(Size::DEFAULT),
            blur: 0.8,
            crosstalk: 0.1,
            ambient: 0.05,
            noise: 1.0,
            exposure: 1.0,
            auto_exposure: false,
            room: 0.0,
            roll: 0.0,
            camera_gamma: 2.2,
            projector_gamma: None,
            misregistration: 0.0,
            mosaic: false,
            sharpening: 0.0,
            bits: 8,
            seed: 0,
        }
    }
}

impl Rig {
    /// Sets the [`object_color`](Self::object_color) from text, as the option `color` takes it.
    ///
    /// # Errors
    /// If the text is no colour.
    pub fn set_object_color(&mut self, text: &str) -> Result<()> {
        self.object_color =
            Some(Rgb::from_typed(text).map_err(|error| error.at(message!([object - color])))?);
        Ok(())
    }

    pub(super) fn check(&self) -> Result<()> {
        for (name, value, least, most) in [
            ("blur", self.blur, 0.0, 50.0),
            ("crosstalk", self.crosstalk, 0.0, 1.0),
            ("ambient light", self.ambient, 0.0, 100.0),
            ("noise", self.noise, 0.0, 255.0),
            ("exposure", self.exposure, 0.0, 1000.0),
            ("room's light", self.room, 0.0, 100.0),
            ("roll", self.roll, -360.0, 360.0),
            ("camera's gamma", self.camera_gamma, 0.2, 5.0),
            ("projector's gamma", self.projector_gamma.unwrap_or(1.0), 0.2, 5.0),
            ("misregistration", self.misregistration, -20.0, 20.0),
            ("sharpening", self.sharpening, 0.0, 10.0),
            ("number of bits", self.bits as f32, 8.0, 16.0),
        ] {
            if !(least..=most).contains(&value) {
                return Err(invalid!(
                    "the {name} of {value} is out of range; use {least} to {most}"
                ));
            }
        }
        if self.object_color.is_some() && self.scene == Scene::Plane {
            return Err(invalid!(
                [object-color] " colours what stands before the wall, and " [scene] " plane has nothing there; "
                "use shapes, or leave it out"
            ));
        }
        if self.camera.area() > MAX_PIXELS {
            return Err(invalid!(
                "a camera of {} is too large to simulate; use at most {} megapixels",
                self.camera,
                MAX_PIXELS / 1_000_000
            ));
        }
        Ok(())
    }
}
