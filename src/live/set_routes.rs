//! The addresses under `set/`. The query holds a design, and the path says what is wanted of it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::budget::KnownSeries;
use super::design::{Design, Place, Refused, Request, SET_FILE};
use super::photo::Shot;
use super::reply::Reply;
use super::thumbnails::Thumbnails;
use super::view::{View, Zoom};

/// In pixels. A screen of 8K has 7,680.
const LARGEST_ROOM: usize = 8192;
/// In pixels. It is a thumbnail's width on the densest screens.
const LARGEST_CELL: usize = 512;

#[derive(Default)]
pub(super) struct SetRoutes {
    /// The page asks several things of each design. The lock also lets only one be made at a time.
    last: Mutex<Option<(String, Arc<Design>)>>,
    thumbnails: Mutex<Thumbnails>,
}

impl SetRoutes {
    /// `None` for an address that does not exist.
    pub(super) fn answer(&self, path: &str, query: &str) -> Option<Reply> {
        let design = || self.design(query).map_err(Reply::from);
        let alone = || self.alone();
        let reply = match path.split('/').collect::<Vec<_>>()[..] {
            [SET_FILE] => set_file(query),
            ["frames.zip"] => design().and_then(|design| {
                let _alone = alone();
                Ok(Reply::new("application/zip", design.zip()?).saved_as("frames.zip"))
            }),
            ["thumbnails", cell] => {
                let cell = sides(cell, LARGEST_CELL)?;
                design().and_then(|design| Ok(Reply::png(alone().strip(&design, cell)?)))
            }
            [pattern, offset, ref wanted @ ..] => {
                let place = Place { pattern: pattern.parse().ok()?, offset: offset.parse().ok()? };
                let wanted = Wanted::parse(wanted)?;
                design().and_then(|design| {
                    let _alone = matches!(wanted, Wanted::Photo { .. }).then(alone);
                    wanted.of(&View::new(&design, place))
                })
            }
            _ => return None,
        };
        Some(reply.unwrap_or_else(|refusal| refusal))
    }

    /// Held while many frames are drawn, so that such requests cannot pile up their memory.
    pub(super) fn alone(&self) -> MutexGuard<'_, Thumbnails> {
        self.thumbnails.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn design(&self, query: &str) -> Result<Arc<Design>, Box<Refused>> {
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        let design = match &*last {
            Some((known, design)) if known == query => return Ok(design.clone()),
            Some((_, earlier)) => Design::new(Request::parse(query), &earlier.series)?,
            None => Design::new(Request::parse(query), &KnownSeries::new())?,
        };
        Ok(last.insert((query.to_owned(), design.into())).1.clone())
    }
}

/// A set that is too much work for the page has its file all the same.
fn set_file(query: &str) -> Result<Reply, Reply> {
    let text = Request::parse(query).draft.written()?.text;
    Ok(Reply::new("text/plain; charset=utf-8", text).saved_as(SET_FILE))
}

/// What can be asked of one frame.
enum Wanted {
    View { zoom: Zoom, is_on_wall: bool },
    Pixel { x: u32, y: u32 },
    File,
    Photo { width: usize, shot: Shot },
}

impl Wanted {
    fn parse(path: &[&str]) -> Option<Self> {
        Some(match *path {
            ["view", zoom, proportions] => {
                let times = zoom.parse().ok().filter(|&factor| factor > 0).map(Zoom::Times);
                let zoom = times.or(sides(zoom, LARGEST_ROOM).map(Zoom::Within))?;
                Self::View { zoom, is_on_wall: proportions == "wall" }
            }
            ["pixel", x, y] => Self::Pixel { x: x.parse().ok()?, y: y.parse().ok()? },
            ["file"] => Self::File,
            ["photo", width] => Self::Photo { width: width.parse().ok()?, shot: Shot::default() },
            ["photo", width, camera, object_color] => {
                let shot =
                    Shot { camera: unescaped(camera), object_color: unescaped(object_color) };
                Self::Photo { width: width.parse().ok()?, shot }
            }
            _ => return None,
        })
    }

    fn of(self, view: &View<'_>) -> Result<Reply, Reply> {
        Ok(match self {
            Self::View { zoom, is_on_wall } => Reply::json(&view.json(zoom, is_on_wall)?),
            Self::Pixel { x, y } => Reply::json(&view.pixel(x, y)?),
            Self::File => {
                Reply::new("application/octet-stream", view.download()?).saved_as(&view.file_name())
            }
            Self::Photo { width, shot } => Reply::json(&view.simulated(width, &shot)?),
        })
    }
}

/// From a part of a path such as `camera=640x480`, whose name only keeps it from being empty.
fn unescaped(part: &str) -> String {
    form_urlencoded::parse(part.as_bytes()).next().unwrap_or_default().1.trim().to_owned()
}

/// From text such as `800x450`.
fn sides(text: &str, largest: usize) -> Option<[usize; 2]> {
    let (width, height) = text.split_once('x')?;
    let side = |text: &str| text.parse::<usize>().ok().map(|side| side.clamp(1, largest));
    Some([side(width)?, side(height)?])
}
