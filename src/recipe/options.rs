//! The table of options: each one's key, type, help and the kinds of frame that it applies to.

use std::sync::Arc;

use super::choices::{
    GridPoints, GridShape, Kind, Method, Order, Planes, Profile, Proportions, Wave, WhiteBlack,
};
use super::value::{Value, ValueType};
use crate::canvas::{Canvas, Fit, Orientation, Projector, Size};
use crate::color::{Channel, Palette, Response, Rgb, Tint, Tone};
use crate::error::{Message, Result};
use crate::sequence::Coding;

/// A recipe whose options do not contradict each other. Each kind checks the ranges of its own.
///
/// The table of options gives it a method for each option that has a fixed default.
#[derive(Clone, Debug)]
pub(crate) struct Resolved {
    /// What files store: the given options and, spelled out, the defaults that apply.
    pub(crate) recipe: Recipe,
    pub(crate) kind: Kind,
    pub(crate) canvas: Canvas,
    pub(crate) tone: Tone,
    pub(crate) fit: Fit,
}

/// The first of one or two types.
macro_rules! first_type {
    ($first:ty $(, $second:ty)?) => {
        $first
    };
}

/// Defines [`Recipe`] and [`Key`] from one row for each option:
///
/// ```text
/// /// Help for the flag, and the documentation of the method
/// Variant("key", "PLACEHOLDER") field: Type as Argument, in Group, for [Stripes | Phase], default 4;
/// ```
///
/// `Variant` names the option in `Key`, and `"key"` in flags, sets and JSON. `field` is both the
/// field and the method that sets it, which takes `Argument` if that is given and `Type` if not.
/// The brackets hold a pattern of the kinds that the option applies to, with `_` for all.
///
/// After the group may stand `as Main`, which is its [`Place`] in a form, and the range of its
/// slider, as in `from 0 to 8 by 1`.
///
/// A `default` is spelled out in stored recipes. An `implied` one is left out of them, so that
/// releases from before the option still read the recipes that do not use it. Either gives
/// `Resolved` a method that is named after the field.
macro_rules! options {
    ($(
        $(#[doc = $help:literal])+
        $key:ident($name:literal, $placeholder:literal) $field:ident: $type:ty $(as $input:ty)?,
        in $group:ident $(as $place:ident)? $(from $low:literal to $high:literal by $step:literal)?,
        for [$kinds:pat] $(, default $default:expr)? $(, implied $implied:expr)?;
    )+) => {
        /// The options of a pattern. Whatever is not set takes its default.
        ///
        /// Values are checked when a [`Frame`](crate::Frame) or [`Stripes`](crate::Stripes) is
        /// made. Each method is named after the key that set files and the command line use. Only
        /// `shape` differs: it is [`grid_shape`](Self::grid_shape).
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Recipe {
            $(pub(crate) $field: Option<$type>,)+
        }

        impl Recipe {
            $(
                $(#[doc = $help])+
                #[must_use]
                pub fn $field(mut self, value: first_type!($($input,)? $type)) -> Self {
                    self.$field = Some(value.into());
                    self
                }
            )+

            pub(crate) fn set_key(&mut self, key: Key, text: &str) -> Result<()> {
                match key {
                    $(Key::$key => self.$field = Some(Value::parse(text.trim())?),)+
                }
                Ok(())
            }

            pub(super) fn json(&self, key: Key) -> Option<serde_json::Value> {
                match key {
                    $(Key::$key => self.$field.as_ref().map(Value::to_json),)+
                }
            }

            pub(crate) fn has(&self, key: Key) -> bool {
                match key {
                    $(Key::$key => self.$field.is_some(),)+
                }
            }

            pub(super) fn copy(&mut self, key: Key, from: &Self) {
                match key {
                    $(Key::$key => self.$field.clone_from(&from.$field),)+
                }
            }

            pub(super) fn spell_out_defaults(&mut self) {
                $($(self.$field.get_or_insert($default);)?)+
            }

            /// The recipe with those defaults too that files leave out, for every kind.
            pub(crate) fn with_implied_defaults(mut self) -> Self {
                $($(self.$field.get_or_insert($implied);)?)+
                self
            }
        }

        impl Resolved {
            $(
                $(pub(crate) fn $field(&self) -> $type {
                    self.recipe.$field.unwrap_or($default)
                })?
                $(pub(crate) fn $field(&self) -> $type {
                    self.recipe.$field.unwrap_or($implied)
                })?
            )+
        }

        /// One option of a [`Recipe`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Key {
            $($key,)+
        }

        impl Key {
            pub(crate) const ALL: &[Self] = &[$(Self::$key),+];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$key => $name,)+
                }
            }

            pub(crate) fn applies_to(self, kind: Kind) -> bool {
                use Kind::*;
                match self {
                    $(Self::$key => matches!(kind, $kinds),)+
                }
            }

            pub(crate) fn value_type(self) -> ValueType {
                match self {
                    $(Self::$key => <$type>::TYPE,)+
                }
            }

            pub(crate) fn description(self) -> Description {
                match self {
                    $(Self::$key => Description {
                        help: concat!($($help),+),
                        placeholder: $placeholder,
                        group: Group::$group,
                        place: [$(Place::$place,)? Place::Folded][0],
                        slider: [$(Some([$low as f64, $high as f64, $step as f64]),)? None][0],
                        names: <$type>::names,
                    },)+
                }
            }
        }
    };
}

/// Where an option stands in a form.
#[derive(Clone, Copy, serde::Serialize)]
pub(crate) enum Place {
    /// What every design starts from.
    First,
    /// One of the few that matter for its kinds.
    Main,
    Folded,
}

/// What help pages need to know about an option.
pub(crate) struct Description {
    pub(crate) help: &'static str,
    pub(crate) placeholder: &'static str,
    pub(crate) group: Group,
    #[cfg_attr(not(feature = "designer"), expect(dead_code, reason = "only the page has a form"))]
    pub(crate) place: Place,
    /// The lowest and the highest value that is usual, and a step.
    #[cfg_attr(not(feature = "designer"), expect(dead_code, reason = "only the page has a form"))]
    pub(crate) slider: Option<[f64; 3]>,
    pub(crate) names: fn() -> Vec<&'static str>,
}

/// The options that stand under one heading, in the order of help pages.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Group {
    Kind,
    Sequence,
    Layout,
    OtherKinds,
    Planes,
    Sinusoids,
    Monochrome,
}

options! {
    /// The kind of frame to draw (default: stripes)
    Kind("kind", "KIND") kind: Kind, in Kind as First, for [_];

    /// The number of colours. Without a palette, colours that lie far apart are picked (default: the palette's size, or 7)
    Codes("codes", "K") codes: usize, in Sequence, for [Stripes];

    /// How many stripes in a row are unique. With auto, it is the smallest number that gives enough stripes (default: 3)
    Order("order", "N") order: Order, in Sequence, for [Stripes], default Order::Fixed(3);

    /// The colours: rgb7, rgb6 (without white), rgb3, rgb8 (with black), or a list such as red,#00ff00,00f
    /// (default: rgb7)
    Palette("palette", "COLORS") palette: Palette, in Sequence as Main, for [Stripes];

    /// The number of stripes (default: the whole cycle)
    Fringes("fringes", "N") fringes: usize, in Sequence as Main from 8 to 252 by 1, for [Stripes];

    /// The first stripe's place in the whole cycle (default: 0)
    Offset("offset", "I") offset: u64, in Sequence, for [Stripes], default 0;

    /// How the sequence is chosen (default: hierholzer)
    Method("method", "METHOD") method: Method, in Sequence, for [Stripes], default Method::Hierholzer;

    /// The seed of the random and optimized methods, and of speckle (default: 0)
    Seed("seed", "S") seed: u64, in Sequence, for [Stripes | Speckle], default 0;

    /// How colours identify a stripe (default: hopping)
    Coding("coding", "CODING") coding: Coding, in Sequence, for [Stripes], default Coding::Hopping;

    /// Your own sequence, written as digits, separated numbers, or the letters b g c r m y w k
    Sequence("sequence", "TEXT") sequence: Arc<str> as &str, in Sequence, for [Stripes];

    /// The size of the image in pixels (default: 1920x1080)
    Size("size", "WxH") size: Size, in Layout as First, for [_];

    /// A preset for the projector's size and the layout of its mirrors, such as dlp4500
    Projector("projector", "NAME") projector: Projector, in Layout as First, for [_];

    /// How the stripes run. Vertical ones change along x (default: vertical)
    Orientation("orientation", "DIRECTION") orientation: Orientation, in Layout as Main, for [Stripes | Phase | Lines];

    /// With fill, the stripes use every pixel. With equal, they have one width and lie between black margins (default: fill)
    Fit("fit", "FIT") fit: Fit, in Layout, for [Stripes];

    /// Gives every stripe this width in pixels. Without `fringes`, there are as many as fit
    FringeWidth("fringe-width", "PX") fringe_width: usize, in Layout, for [Stripes];

    /// The number of black pixels at the end of each stripe (default: 0)
    Gap("gap", "PX") gap: usize, in Layout from 0 to 16 by 1, for [Stripes], default 0;

    /// How the intensity runs across each stripe (default: flat)
    Profile("profile", "PROFILE") profile: Profile, in Layout, for [Stripes], default Profile::Flat;

    /// The share of full light, above 0 and up to 1 (default: 1)
    Brightness("brightness", "B") brightness: f64, in Layout from 0.05 to 1 by 0.05, for [Stripes | Gray | Binary | Xor2 | Xor4 | Phase | Solid | Lines | Grid | Speckle | Ramp];

    /// Scales red, green and blue: a colour such as blue, or three percentages such as 60%,100%,80% (default: white)
    Tint("tint", "COLOR") tint: Tint, in Layout, for [Stripes | Gray | Binary | Xor2 | Xor4 | Phase | Solid | Lines | Grid | Speckle | Ramp];

    /// The projector's gamma, which the levels are corrected for (default: 1)
    Gamma("gamma", "G") gamma: f64, in Layout from 1 to 3 by 0.1, for [Stripes | Gray | Binary | Xor2 | Xor4 | Phase | Solid | Lines | Grid | Speckle | Ramp];

    /// The projector's measured response, in place of `gamma`: a table of levels and their light, or pairs such as 0:2 128:55 255:240
    Response("response", "FILE") response: Response, in Layout, for [Stripes | Gray | Binary | Xor2 | Xor4 | Phase | Solid | Lines | Grid | Speckle | Ramp];

    /// For binary codes, the side of each coded cell in pixels (default: 1)
    Step("step", "PX") step: usize, in Planes as Main from 1 to 64 by 1, for [Gray | Binary | Xor2 | Xor4], default 1;

    /// For binary codes, the direction of its planes (default: both, which is x and y)
    Planes("planes", "DIRECTION") planes: Planes, in Planes as Main, for [Gray | Binary | Xor2 | Xor4], implied Planes::Both;

    /// For binary codes, leave out the inverse of each plane
    NoInverses("no-inverses", "") no_inverses: bool, in Planes as Main, for [Gray | Binary | Xor2 | Xor4], implied false;

    /// For binary codes, number the cells so that the coarsest edge lies in the middle
    Centered("centered", "") centered: bool, in Planes, for [Gray | Binary | Xor2 | Xor4], implied false;

    /// For Gray and plain binary codes, give x and y equally many planes, by leaving out the finest of the longer side
    EqualPlanes("equal-planes", "") equal_planes: bool, in Planes, for [Gray | Binary], implied false;

    /// For binary codes, where the white and the black frame stand (default: last)
    WhiteBlack("white-black", "PLACE") white_black: WhiteBlack, in Planes, for [Gray | Binary | Xor2 | Xor4], implied WhiteBlack::Last;

    /// For sinusoids, the number of phase shifts, which is 3 or more (default: 4)
    Steps("steps", "N") steps: usize, in Sinusoids as Main from 3 to 16 by 1, for [Phase], default 4;

    /// For sinusoids, the length of one period in pixels, which is above 2 (default: 32)
    Period("period", "PX") period: f64, in Sinusoids as Main from 4 to 256 by 1, for [Phase];

    /// For sinusoids, the number of periods across the image, in place of `period`
    Periods("periods", "N") periods: f64, in Sinusoids, for [Phase];

    /// For sinusoids, the lowest intensity, from 0 to below 1 (default: 0)
    Floor("floor", "F") floor: f64, in Sinusoids from 0 to 0.9 by 0.05, for [Phase], implied 0.0;

    /// For sinusoids, the phase in degrees at which the first frame starts (default: 0)
    StartPhase("start-phase", "DEGREES") start_phase: f64, in Sinusoids from 0 to 360 by 15, for [Phase], implied 0.0;

    /// For sinusoids, add each shift to the phase, where the default is to subtract it
    ReverseShifts("reverse-shifts", "") reverse_shifts: bool, in Sinusoids, for [Phase], implied false;

    /// For sinusoids, the middle level A of A + B cos, from 0 to 255, in place of `floor` and `brightness` (default: 127.5)
    Bias("bias", "A") bias: f64, in Sinusoids from 0 to 255 by 0.5, for [Phase], implied 127.5;

    /// For sinusoids, the B of A + B cos, in levels of 255 (default: the most that fits)
    Amplitude("amplitude", "B") amplitude: f64, in Sinusoids from 1 to 127.5 by 0.5, for [Phase];

    /// For sinusoids, their form. Square and dithered ones have only two levels (default: sine)
    Wave("wave", "FORM") wave: Wave, in Sinusoids as Main, for [Phase], implied Wave::Sine;

    /// For sinusoids, draw one colour frame whose red, green and blue are three shifts
    Rgb("rgb", "") rgb: bool, in Sinusoids, for [Phase], implied false;

    /// For a solid frame, its colour (default: white)
    Color("color", "COLOR") color: Rgb, in OtherKinds as Main, for [Solid], default Rgb::WHITE;

    /// For lines, the distance from each to the next in pixels (default: 8)
    Spacing("spacing", "PX") spacing: usize, in OtherKinds as Main from 2 to 64 by 1, for [Lines], default 8;

    /// For lines, their width in pixels, which divides the `spacing` (default: 1)
    LineWidth("line-width", "PX") line_width: usize, in OtherKinds as Main from 1 to 8 by 1, for [Lines], default 1;

    /// For a grid, what marks its points (default: chessboard)
    Shape("shape", "SHAPE") grid_shape: GridShape, in OtherKinds as Main, for [Grid], default GridShape::Chessboard;

    /// For a grid, the number of inner corners, dots or crossings, across and down (default: 9x6)
    Points("points", "CxR") points: GridPoints, in OtherKinds as Main, for [Grid], default GridPoints { columns: 9, rows: 6 };

    /// For a grid, where its squares are square: in the file's pixels, or on the wall, which differs on diamond mirrors (default: pixels)
    Proportions("proportions", "WHERE") proportions: Proportions, in OtherKinds, for [Grid], implied Proportions::Pixels;

    /// For speckle, the side of each grain in pixels (default: 2)
    Grain("grain", "PX") grain: usize, in OtherKinds as Main from 1 to 16 by 1, for [Speckle], default 2;

    /// For speckle, the share of grains that are white, between 0 and 1 (default: 0.5)
    Density("density", "SHARE") density: f64, in OtherKinds as Main from 0.05 to 0.95 by 0.05, for [Speckle], default 0.5;

    /// For a ramp, the number of greys from black to white (default: 17)
    Levels("levels", "N") levels: usize, in OtherKinds as Main from 2 to 64 by 1, for [Ramp], default 17;

    /// Draw only this frame of a series, counted from 0
    Frame("frame", "I") frame: usize, in OtherKinds, for [Gray | Binary | Xor2 | Xor4 | Phase | Lines | Ramp];

    /// For a colour frame or a tinted one, draw one monochrome frame each for red, green and blue
    SplitChannels("split-channels", "") split_channels: bool, in Monochrome, for [Stripes | Solid | Chart];

    /// For a colour frame or a tinted one, draw only this channel, as a monochrome frame
    Channel("channel", "CHANNEL") channel: Channel, in Monochrome, for [Stripes | Solid | Chart];

    /// The bits per pixel of a monochrome frame: 1 to 8, 16, or 24 for three equal channels (default: 8)
    BitDepth("bit-depth", "BITS") bit_depth: usize, in Monochrome, for [_];
}

impl Recipe {
    /// The default recipe: all 252 fringes of H(7,3), vertical, at 1920×1080.
    pub fn new() -> Self {
        Self::default()
    }

    /// The key of every option, such as `fringe-width`.
    pub fn option_names() -> impl Iterator<Item = &'static str> {
        Key::ALL.iter().map(|key| key.name())
    }

    /// Sets an option by its key, from text as a user would type it.
    ///
    /// For `response`, that may be the path of a file, which is then read.
    ///
    /// ```
    /// let mut recipe = fringehop::Recipe::new();
    /// recipe.set("fringe_width", "8")?;
    /// assert_eq!(recipe.get("fringe-width")?.as_deref(), Some("8"));
    /// # Ok::<(), fringehop::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such option, or it cannot take that text.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        if Key::parse(name)?.names_file(value) {
            self.response = Some(Response::read(value).map_err(|error| error.at(Key::Response))?);
            return Ok(());
        }
        self.set_without_files(name, value)
    }

    /// For text from someone who may not read this machine's files.
    pub(crate) fn set_without_files(&mut self, name: &str, value: &str) -> Result<()> {
        let key = Key::parse(name)?;
        self.set_key(key, value).map_err(|error| error.at(key))
    }

    /// An option's value as [`Recipe::set`] takes it, or `None` if it is not set.
    ///
    /// # Errors
    /// If there is no such option.
    pub fn get(&self, name: &str) -> Result<Option<String>> {
        Ok(self.text(Key::parse(name)?))
    }

    /// Returns an option to its default, and gives the value that it had.
    ///
    /// # Errors
    /// If there is no such option.
    pub fn take(&mut self, name: &str) -> Result<Option<String>> {
        let value = self.get(name)?;
        self.clear(Key::parse(name)?);
        Ok(value)
    }

    /// The options that are set.
    pub(crate) fn keys(&self) -> impl Iterator<Item = Key> {
        Key::ALL.iter().copied().filter(|&key| self.has(key))
    }

    /// Whether an option is set, and is no switch that is off.
    pub(crate) fn uses(&self, key: Key) -> bool {
        self.has(key) && self.json(key) != Some(false.into())
    }

    pub(crate) fn is_tinted(&self) -> bool {
        self.tint.is_some_and(|tint| !tint.is_white())
    }

    /// Whether its frames take an option.
    pub(crate) fn takes(&self, key: Key) -> bool {
        key.applies(self.kind.unwrap_or(Kind::Stripes), self.is_tinted())
    }

    pub(crate) fn clear(&mut self, key: Key) {
        self.copy(key, &Self::new());
    }
}

impl Key {
    /// A tint gives any kind channels. Only with one may a default of a set reach the other kinds,
    /// since a set file without one must keep its frames.
    pub(crate) fn applies(self, kind: Kind, is_tinted: bool) -> bool {
        self.applies_to(kind) || (is_tinted && matches!(self, Self::Channel | Self::SplitChannels))
    }

    /// Whether some text is the path of a file that holds this option's value.
    pub(crate) fn names_file(self, text: &str) -> bool {
        self == Self::Response && !Response::is_written_out(text)
    }
}

impl From<Key> for Message {
    fn from(key: Key) -> Self {
        Self::default().option(key.name())
    }
}
