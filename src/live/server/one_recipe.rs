//! The addresses whose query holds one recipe. The page has no use for them, but programs may.
//! Each is a view of the design that has this recipe as its one pattern.

use std::path::Path;
use std::sync::Arc;

use serde_json::{Value as Json, json};

use crate::batch::Draft;
use crate::canvas::Mirrors;
use crate::color::Rgb;
use crate::error::Result;
use crate::formats::Format;
use crate::live::budget::{KnownSeries, check_drawn, check_length};
use crate::live::design::{Design, Place, Request};
use crate::live::photo::{Shot, Simulated};
use crate::live::reply::{Reply, control_name, in_memory, worded};
use crate::live::set_routes::SetRoutes;
use crate::live::thumbnails::USUAL_CELL;
use crate::live::view::View;
use crate::live::zip;
use crate::manifest::{MANIFEST, ManifestEntry, write_manifest};
use crate::pattern::Analysis;
use crate::preview::data_address;
use crate::recipe::{Key, Recipe, render_command};
use crate::render::{Frame, ImageFile};

const FIRST: Place = Place { pattern: 0, offset: 0 };

pub(super) struct Answer {
    pub(super) reply: Reply,
    /// How a simulated photo decodes.
    pub(super) verdict: Option<String>,
}

enum Wanted {
    Summary,
    Picture,
    Download,
    Strip,
    Zip,
    Photo,
    Pixel { x: u32, y: u32 },
}

impl Wanted {
    fn parse(path: &str) -> Option<Self> {
        Some(match path {
            "summary" => Self::Summary,
            "pattern.png" => Self::Picture,
            "download" => Self::Download,
            "strip.png" => Self::Strip,
            "patterns.zip" => Self::Zip,
            "photo.png" => Self::Photo,
            _ => {
                let (x, y) = path.strip_prefix("pixel/")?.split_once(',')?;
                Self::Pixel { x: x.parse().ok()?, y: y.parse().ok()? }
            }
        })
    }
}

/// Fails for a recipe that the page could not show.
pub(super) fn check(recipe: &Recipe) -> Result<()> {
    let request = request_for(recipe);
    check_length(&request.query())?;
    Design::new(request, &KnownSeries::new()).map(drop).map_err(|refused| refused.error)
}

fn request_for(recipe: &Recipe) -> Request {
    Request { draft: Draft::of_recipe(recipe), is_packed: false }
}

/// `None` for an address that does not exist.
pub(super) fn answer(sets: &SetRoutes, path: &str, query: &str) -> Option<Result<Answer, Reply>> {
    let wanted = Wanted::parse(path)?;
    Some(OneRecipe::new(sets, query).and_then(|one| one.answer(&wanted, sets)).map_err(Reply::from))
}

struct OneRecipe {
    /// The first of its frames is shown.
    shown: Arc<Design>,
    /// The recipe of the series that those belong to, and its design.
    series: Recipe,
    whole: Arc<Design>,
}

impl OneRecipe {
    fn new(sets: &SetRoutes, query: &str) -> Result<Self> {
        let mut recipe = Recipe::new();
        for (name, value) in form_urlencoded::parse(query.as_bytes()) {
            recipe.set_without_files(&name, &value)?;
        }
        let design_of = |recipe: &Recipe| {
            sets.design(&request_for(recipe).query()).map_err(|refused| refused.error)
        };
        let mut series = recipe.clone();
        series.clear(Key::Frame);
        Ok(Self {
            whole: design_of(&series)?,
            shown: design_of(&recipe)?,
            series: series.shortened(),
        })
    }

    fn answer(&self, wanted: &Wanted, sets: &SetRoutes) -> Result<Answer> {
        let view = View::new(&self.shown, FIRST);
        let reply = match *wanted {
            Wanted::Summary => Reply::json(&self.summary(&view)?),
            Wanted::Picture => Reply::png(view.frame.encode(Format::Png)?),
            Wanted::Download => Reply::png(view.download()?).saved_as("pattern.png"),
            Wanted::Pixel { x, y } => Reply::json(&view.pixel(x, y)?),
            Wanted::Strip => Reply::png(sets.alone().strip(&self.whole, USUAL_CELL)?),
            Wanted::Zip => {
                let _alone = sets.alone();
                Reply::new("application/zip", self.zip()?)
            }
            Wanted::Photo => {
                let _alone = sets.alone();
                let frames = self.shown.frames().into_iter().cloned().collect();
                let simulated = Simulated::new(frames, 0, &Shot::default())?;
                let mut png = Vec::new();
                simulated.photo.write_png(&mut png).map_err(in_memory)?;
                return Ok(Answer { reply: Reply::png(png), verdict: Some(simulated.verdict) });
            }
        };
        Ok(Answer { reply, verdict: None })
    }

    fn summary(&self, view: &View<'_>) -> Result<Json> {
        let frame = view.frame;
        let stripes = frame.stripes();
        let count = self.shown.frames().len();
        let key = if frame.recipe().has(Key::Channel) { Key::Channel } else { Key::Frame };
        let several = (count > 1).then(|| {
            let key = control_name(key.name());
            format!("This is the first of {count} frames. Choose another with {key}.")
        });
        let hint = stripes.and_then(|stripes| stripes.evening_hint());
        let solid = [frame.recipe().color.unwrap_or(Rgb::WHITE)];
        Ok(json!({
            "picture": data_address(&frame.encode(Format::Png)?),
            "width": frame.size().width(),
            "height": frame.size().height(),
            "summary": frame.to_string(),
            "command": render_command(&view.recipe().flags()),
            "seriesCommand": format!("{} --manifest {MANIFEST}", render_command(&self.series.flags())),
            "frames": self.whole.frames().len(),
            "frame": frame.recipe().frame,
            "colors": stripes.map_or(&solid[..], |stripes| stripes.fringes().palette().colors()),
            "hasDiamondMirrors": frame.mirrors() != Mirrors::Square,
            "figures": stripes.map(|stripes| Analysis::new(stripes).rows()).unwrap_or_default(),
            "warnings": frame.cautions().iter().map(worded).collect::<Vec<_>>(),
            "notes": several.into_iter().chain(hint.map(|hint| worded(&hint) + ".")).collect::<Vec<_>>(),
        }))
    }

    /// The files that `seriesCommand` writes. `render` names them otherwise than `batch` does.
    fn zip(&self) -> Result<Vec<u8>> {
        let frames = Frame::series(&self.series)?;
        check_drawn(&frames)?;
        let images: Vec<ImageFile> = frames.iter().cloned().map(ImageFile::from).collect();
        let paths = ImageFile::paths(&images, Path::new("pattern.png"));
        let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
        let mut entries = Vec::new();
        for (name, frame) in names.iter().zip(&frames) {
            entries.push(zip::Entry::new(name, &frame.encode(Format::Png)?));
        }
        let mut manifest = Vec::new();
        let listed = names.iter().zip(&frames).map(|(name, frame)| ManifestEntry::new(name, frame));
        write_manifest(listed, &mut manifest).map_err(in_memory)?;
        entries.push(zip::Entry::new(MANIFEST, &manifest));
        Ok(zip::archive(&entries))
    }
}
