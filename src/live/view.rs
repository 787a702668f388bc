//! What the page shows of a design, with one of its files on view.

use std::ops::Range;

use image::RgbImage;
use serde_json::{Map, Value as Json, json};

use super::budget::check_drawn;
use super::design::{Design, Place};
use super::photo::{MOST_PHOTOS, Shot, Simulated};
use super::reply::{in_memory, worded};
use crate::batch::{Draft, Output};
use crate::canvas::Mirrors;
use crate::color::Rgb;
use crate::error::{Message, Result, invalid};
use crate::formats::{Format, Raster, encode};
use crate::pattern::Analysis;
use crate::preview::fit::Fitted;
use crate::preview::{Shrunk, as_png, data_address, shrink};
use crate::recipe::{Key, Kind, Recipe, render_command};
use crate::render::{Frame, Image};
use crate::scan::decode::Decoder;
use crate::sequence::Coding;
use crate::slides::Slides;

/// How large the picture is to be.
#[derive(Clone, Copy)]
pub(super) enum Zoom {
    /// So many screen pixels across and down.
    Within([usize; 2]),
    Times(u8),
}

pub(super) struct View<'a> {
    design: &'a Design,
    place: Place,
    pub(super) frame: &'a Frame,
    /// The file that holds the frame, and its index.
    file: (usize, &'a Output),
}

impl<'a> View<'a> {
    pub(super) fn new(design: &'a Design, place: Place) -> Self {
        let index = design.index_of(place);
        Self {
            design,
            place: design.place_of(index),
            frame: design.frames()[index],
            file: design.file_at(place),
        }
    }

    fn image(&self) -> &'a Image {
        &self.file.1.image
    }

    /// All that the page shows. The picture is a part, since a second request takes longer.
    pub(super) fn json(&self, zoom: Zoom, is_on_wall: bool) -> Result<Json> {
        let Self { design, frame, .. } = *self;
        let is_single = matches!(self.image(), Image::Single(_));
        let stripes = frame.stripes().filter(|_| is_single);
        let mirrors = if is_on_wall { frame.mirrors() } else { Mirrors::Square };
        let in_use = |&key: &Key| Some((key.name().to_owned(), frame.value_in_use(key)?.into()));
        let files = design.files();
        let file = |(output, frames): &(&Output, Range<usize>)| {
            let Place { pattern, offset } = design.place_of(frames.start);
            json!({"name": output.name, "label": label(output, &design.request.draft, pattern), "pattern": pattern, "offset": offset})
        };
        let counts = (0..design.set.firsts.len()).map(|pattern| design.frames_of(pattern).len());
        let hint = stripes.and_then(|stripes| stripes.evening_hint());
        Ok(json!({
            "picture": picture(self.image().raster(), zoom, mirrors)?,
            "hasDiamondMirrors": frame.mirrors() != Mirrors::Square,
            "summary": summary(self.image()),
            "command": is_single.then(|| self.command()),
            "inUse": Key::ALL.iter().filter_map(in_use).collect::<Map<_, _>>(),
            "colors": self.colors(),
            "fileName": self.file_name(),
            "mentioned": design.set.cautions.iter().chain(&hint).flat_map(Message::options).collect::<Vec<_>>(),
            "figures": stripes.map(|stripes| Analysis::new(stripes).rows()).unwrap_or_default(),
            "warnings": design.warnings,
            "notes": Vec::from_iter(hint.as_ref().map(|hint| worded(hint) + ".")),
            "codesPosition": design.frames()[design.frames_of(self.place.pattern)].iter().any(|f| f.has_position()),
            "counts": counts.collect::<Vec<_>>(),
            "files": files.iter().map(file).collect::<Vec<_>>(),
            "file": self.file.0,
            "isDrawable": check_drawn(design.frames()).is_ok(),
            "batch": {"setFile": design.set_file, "command": design.request.command()},
        }))
    }

    /// What makes just the frame, with no option to spare.
    pub(super) fn recipe(&self) -> Recipe {
        self.frame.recipe().shortened()
    }

    pub(super) fn file_name(&self) -> String {
        format!("pattern.{}", self.file.1.format)
    }

    /// Each flag is one part with its value.
    fn command(&self) -> Vec<String> {
        let mut parts = vec![render_command(&[])];
        parts.extend(self.recipe().flags());
        if self.file.1.format != Format::Png {
            parts.push(format!("-o {}", self.file_name()));
        }
        parts
    }

    /// Exactly the file that the command writes, down to the recipe that it stores.
    pub(super) fn download(&self) -> Result<Vec<u8>> {
        Frame::new(&self.recipe())?.encode(self.file.1.format)
    }

    /// The palette or the colour of a solid frame, unless it is swept.
    fn colors(&self) -> Vec<Rgb> {
        let sweeps = |key| self.design.request.draft.sweeps(self.place.pattern, key);
        if [Key::Palette, Key::Codes, Key::Sequence, Key::Coding, Key::Color]
            .into_iter()
            .any(sweeps)
        {
            return Vec::new();
        }
        match self.frame.stripes().map(|stripes| stripes.fringes()) {
            Some(fringes) if fringes.coding() != Coding::Xor => fringes.palette().colors().to_vec(),
            None if self.frame.kind() == Kind::Solid => Vec::from_iter(self.frame.recipe().color),
            _ => Vec::new(),
        }
    }

    pub(super) fn pixel(&self, x: u32, y: u32) -> Result<Json> {
        pixel(self.image(), x, y)
    }

    /// A photo of the frame, at most `width` pixels wide. It is decoded with the whole set where
    /// that is one scan, and else with its own series. Several patterns of stripes alone are candidates.
    pub(super) fn simulated(&self, width: usize, shot: &Shot) -> Result<Json> {
        let all: Vec<Frame> = self.design.frames().into_iter().cloned().collect();
        let index = self.design.index_of(self.place);
        let is_candidate =
            self.frame.stripes().is_some() && all.iter().all(|frame| frame.stripes().is_some());
        let is_one_scan = !is_candidate
            && all.len() <= MOST_PHOTOS
            && Slides::new(all.clone()).and_then(|slides| Decoder::new(&slides)).is_ok();
        let simulated = if is_one_scan {
            Simulated::new(all, index, shot)?
        } else {
            let is_sibling = |other: &&Frame| series_of(other) == series_of(self.frame);
            let before = all[..index].iter().rev().take_while(is_sibling).count();
            let series = all[index - before..].iter().take_while(is_sibling);
            Simulated::new(series.cloned().collect(), before, shot)?
        };
        let raster = simulated.raster();
        let room = [width, raster.size().rows()];
        Ok(json!({
            "picture": picture(raster, Zoom::Within(room), Mirrors::Square)?,
            "verdict": simulated.verdict,
        }))
    }
}

/// What the frames of one series have in common.
fn series_of(frame: &Frame) -> Recipe {
    let mut recipe = frame.recipe().clone();
    recipe.clear(Key::Frame);
    recipe.clear(Key::Channel);
    recipe
}

/// The page only enlarges it, and by whole factors.
fn picture(mut raster: Raster, zoom: Zoom, mirrors: Mirrors) -> Result<Json> {
    let size = raster.size();
    let Fitted { across, down } = match zoom {
        Zoom::Within(room) => Fitted::within(size, mirrors, room),
        Zoom::Times(factor) => Fitted::scaled(size, mirrors, factor.into()),
    };
    let is_shrunk = across.pixels < size.columns() || down.pixels < size.rows();
    let mut has_faded = false;
    if is_shrunk {
        Shrunk { raster, has_faded } = shrink(raster, across.pixels, down.pixels);
    }
    let mut png = Vec::new();
    if is_shrunk && raster.line().is_none() {
        let picture = RgbImage::from_raw(across.pixels as u32, down.pixels as u32, raster.to_vec());
        png = as_png(picture.unwrap_or_default(), png::Compression::Fast);
    } else {
        encode(&raster, Format::Png, None, &mut png).map_err(in_memory)?;
    }
    Ok(json!({
        "address": data_address(&png),
        "columns": size.width(),
        "rows": size.height(),
        "width": across.on_screen(),
        "height": down.on_screen(),
        "hasFaded": has_faded,
    }))
}

/// What stands under a thumbnail.
fn label(output: &Output, draft: &Draft, pattern: usize) -> String {
    match &output.image {
        Image::Single(frame) => {
            let swept = Key::ALL.iter().filter(|&&key| draft.sweeps(pattern, key));
            let value = |&key: &Key| Some(format!("{} {}", key.name(), frame.value_in_use(key)?));
            let parts: Vec<String> = swept.filter_map(value).chain(frame.label()).collect();
            if parts.is_empty() { output.name.clone() } else { parts.join(", ") }
        }
        Image::Packed(frames) => {
            let [(first, lowest), .., (last, planes)] = &frames[..] else {
                return format!("{}: {}", planes_text(&frames[0].1), frames[0].0.name());
            };
            format!(
                "{}: {} to {}",
                planes_text(&(lowest.start..planes.end)),
                first.name(),
                last.name()
            )
        }
    }
}

fn summary(image: &Image) -> String {
    match image {
        Image::Single(frame) => frame.to_string(),
        Image::Packed(frames) => {
            let held = frames
                .iter()
                .map(|(frame, planes)| format!("{} is {}", planes_text(planes), frame.name()));
            format!("{}, packed: {}", image.size(), held.collect::<Vec<_>>().join(", "))
        }
    }
}

fn planes_text(planes: &Range<u8>) -> String {
    match planes.len() {
        1 => format!("plane {}", planes.start),
        _ => format!("planes {}–{}", planes.start, planes.end - 1),
    }
}

/// The colour of a pixel, and the stripe that it lies in.
fn pixel(image: &Image, x: u32, y: u32) -> Result<Json> {
    if x >= image.size().width() || y >= image.size().height() {
        return Err(invalid!("({x}, {y}) lies outside the image"));
    }
    let raster = image.raster().into_rgb8();
    let color = Rgb(raster.rows().pixels(y as usize).as_chunks().0[x as usize]);
    let stripe = || {
        let Image::Single(frame) = image else { return None };
        let stripes = frame.stripes()?;
        let coordinate = frame.coordinate(x, y)?;
        let (index, lit) =
            stripes.ranges().enumerate().find(|(_, lit)| lit.contains(&coordinate))?;
        let name = stripes.fringes().color(stripes.fringes().codes()[index]).name();
        Some(json!({"index": index, "name": name, "first": lit.start, "last": lit.end - 1}))
    };
    Ok(json!({"color": color, "stripe": stripe()}))
}
