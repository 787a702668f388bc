//! Why the number of photos is not that of the frames.

use std::path::Path;

use crate::error::{Result, invalid, quoted_path};
use crate::recipe::{Key, Planes};
use crate::render::{Frame, Role, frame_count};
use crate::slides::Slides;
use crate::text::counted;

/// `names` are the photos'.
pub(crate) fn check(slides: &Slides, names: &[String]) -> Result<()> {
    let frames = slides.all.len();
    let photos = names.len();
    if frames == photos {
        return Ok(());
    }
    if let Some(subfolder) = only_subfolder(slides, photos) {
        return Err(invalid!(
            "got " (counted(photos, "photo")) " for " (counted(frames, "frame")) ", which is as many as the set has in its subfolder "
            (quoted_path(subfolder)) "; give the folder that holds the photos of all its subfolders, or name just that subfolder of the frames in " [from]
        ));
    }
    let cause = doubled_references(slides, photos)
        .or_else(|| other_gray_code(slides, photos))
        .unwrap_or_else(|| match frames.checked_sub(photos) {
            Some(1) => "one photo is missing".to_owned(),
            Some(_) if slides.frames().any(|(_, frame)| frame.is_none()) => {
                "photos are missing, or not all of the given images were projected".to_owned()
            }
            Some(_) => "photos are missing, or they are of another set".to_owned(),
            None => "other images lie among the photos, or they are of another set".to_owned(),
        });
    let which = match names {
        [] => String::new(),
        [only] => format!(" ({only})"),
        [first, .., last] => format!(" ({first} to {last})"),
    };
    Err(invalid!(
        "got {}{which} for {}. Likely cause: {cause}; give one photo of each frame that was projected",
        counted(photos, "photo"),
        counted(frames, "frame")
    ))
}

/// The subfolder of a set that has so many frames.
fn only_subfolder(slides: &Slides, photos: usize) -> Option<&Path> {
    let count = |folder: &Path| {
        slides.file_names.iter().filter(|name| Path::new(name).starts_with(folder)).count()
    };
    slides.subfolders().into_iter().find(|folder| count(folder) == photos)
}

/// A binary code brings its own white and black, which is easy to overlook.
fn doubled_references(slides: &Slides, photos: usize) -> Option<String> {
    let frames = || slides.frames().filter_map(|(_, frame)| frame);
    let solids = frames().filter(|frame| frame.role() == Role::Solid).count();
    (solids >= 4 && photos + 2 == slides.all.len()).then(|| {
        "the set has white and black twice, since its binary code adds them too; set its white-black to none or first".to_owned()
    })
}

/// The change to the set's Gray code that would make so many frames.
fn other_gray_code(slides: &Slides, photos: usize) -> Option<String> {
    let gray: Vec<&Frame> = slides
        .frames()
        .filter_map(|(_, frame)| frame)
        .filter(|frame| Key::Planes.applies_to(frame.kind()))
        .collect();
    let mut recipe = gray.first()?.recipe().clone();
    recipe.clear(Key::Frame);
    let wanted = (photos + gray.len())
        .checked_sub(slides.all.len())
        .filter(|wanted| wanted.abs_diff(gray.len()) > 1)?;
    let steps = (1..=256).map(|step| (recipe.clone().step(step), format!("a step of {step}")));
    let others = [
        (recipe.clone().no_inverses(true), "no inverses"),
        (recipe.clone().no_inverses(false), "inverses"),
        (recipe.clone().planes(Planes::Vertical), "only vertical planes"),
        (recipe.clone().planes(Planes::Both), "planes in both directions"),
    ];
    let mut changes =
        others.into_iter().map(|(recipe, change)| (recipe, change.to_owned())).chain(steps);
    let found = changes.find(|(recipe, _)| frame_count(recipe).is_ok_and(|count| count == wanted));
    let without_references =
        (wanted + 2 == gray.len()).then(|| "the photos of white and black are missing".to_owned());
    found
        .map(|(_, change)| format!("the Gray code was projected with {change}"))
        .or(without_references)
}
