//! One photo of colour-coded stripes, to stripe coordinates.
//!
//! It matches edges of colour, as Zhang, Curless and Seitz do in "Rapid shape acquisition using color
//! structured light and multi-pass dynamic programming" (2002), but grows runs from unique windows in
//! place of their search. It assumes that a surface keeps its colour over a few stripes.
//!
//! `light` reads scan lines across the stripes, and `features` finds their edges or peaks. `grow` and
//! `line` match those with the `code`, `surfaces` checks lines against their neighbours, and
//! `interpolate` fills in the pixels. A `model` of the photo then corrects the boundaries and fills
//! gaps, and `contrast` drops what is too faint. `direction`, `camera`, `color_bias` and `edge_bias`
//! estimate on a few lines what all that needs to know, and a `reader` runs it. `cut` and `diagnosis`
//! say what is wrong with a photo.
//!
//! Every photo takes this one path, with all its checks. An earlier photo of the same pattern only
//! gives the fits of the camera and the optics a point to start from.

mod camera;
mod code;
mod color_bias;
mod contrast;
mod cut;
mod diagnosis;
mod direction;
mod edge_bias;
mod features;
mod grow;
mod interpolate;
mod light;
mod line;
mod model;
mod reader;
mod surfaces;
mod thresholds;

use std::collections::HashMap;

use diagnosis::Diagnosis;
pub(super) use reader::Wanted;
use reader::{Columns, StartingPoint, StripePhotos, StripeReader};
use thresholds::READING;

use super::plan::{Plan, StripePattern};
use crate::error::{Error, Refusal, Result};
use crate::scan::decode::capture::Capture;
use crate::scan::photo::{Exposure, Photo};

/// By the first photo of each stripe pattern.
#[derive(Clone, Debug, Default)]
pub(super) struct StartingPoints(HashMap<usize, StartingPoint>);

/// What one pattern of stripes says.
#[derive(Default)]
pub(super) struct StripeReading {
    pub(super) values: Vec<f32>,
    pub(super) warning: Option<String>,
    /// Whether the photo shows stripes of the sequence beyond the pattern's ends.
    pub(super) is_cut_wrong: bool,
    /// The scene under white light, where that was asked for.
    pub(super) texture: Option<Photo<'static>>,
}

pub(super) fn read(
    striped: &StripePattern,
    plan: &Plan,
    capture: &Capture<'_>,
    StartingPoints(starts): &mut StartingPoints,
    wanted: &mut Wanted,
) -> Result<StripeReading> {
    let design = &striped.design;
    let (first, photo) = photo_of(striped, capture)?;
    let white = plan.white.map(|index| capture.photo(index)).transpose()?;
    let black = plan.black.map(|index| capture.photo(index)).transpose()?;
    let photos = StripePhotos {
        photo: &photo,
        white: white.as_ref(),
        black: black.as_ref(),
        exposure: Exposure { noise: capture.assumed_noise(), ..capture.exposure() },
        min_contrast: capture.chosen_contrast(),
    };
    let name = &capture.names[first];

    let start = starts.get(&first);
    let (diagnosis, reader) = rayon::join(
        || Diagnosis::of(&photo, capture.exposure()),
        || StripeReader::new(photos, design, start),
    );
    let columns = reader.as_ref().map(|reader| reader.read(start, wanted));
    if columns.as_ref().is_some_and(|columns| columns.has_one_channel) {
        let text = format!(
            "{name} shows only one of the projector's colours, as on a strongly coloured scene or in part of a colour wheel's turn; expose for whole frames of the projector, or use greys or Gray code"
        );
        return Err(Error::refused(Refusal::NoColour, text));
    }
    let decoded = columns.as_ref().map_or(0, |columns| decoded_samples(columns, capture));
    let found = reader.zip(columns).filter(|_| decoded > 0);
    let share = found.as_ref().map_or(0.0, |(_, columns)| diagnosis.decoded_share(&columns.values));
    if share < READING.poor || found.as_ref().is_some_and(|(reader, _)| !reader.is_sure()) {
        refuse_swapped_channels(photos, striped, decoded, capture, name)?;
    }
    let fault = diagnosis.fault(!design.is_grey());
    let Some((reader, Columns { values, texture, has_other_widths, start, .. })) = found else {
        let (refusal, text) =
            fault.unwrap_or((Refusal::NoPattern, diagnosis.mismatch(design.stripes.len())));
        return Err(Error::refused(refusal, format!("{name} {text}")));
    };
    // Another program's image may have been scaled on its way to the projector.
    if striped.own.is_some() && has_other_widths {
        let text = format!(
            "{name} shows stripes of other widths than this pattern's, so another number of fringes was projected; give the file that was projected"
        );
        return Err(Error::refused(Refusal::WrongCut, text));
    }
    let has_waves = plan.axes.iter().any(|axis| !axis.waves.is_empty());
    let least =
        if has_waves && fault.is_none() { READING.sparse_with_waves } else { READING.sparse };
    let warning = (share < least).then(|| {
        let text = fault.map_or_else(|| diagnosis.weakness(design.stripes.len()), |fault| fault.1);
        format!("only {:.0}% of the striped area decoded: {name} {text}", 100.0 * share)
    });
    let is_cut_wrong =
        striped.continued().is_some_and(|(longer, shift)| reader.sees_more_stripes(&longer, shift));
    // A poor photo's fit could pass for converged on a better one.
    if reader.is_sure() && warning.is_none() {
        starts.insert(first, start);
    }
    Ok(StripeReading { values, warning, is_cut_wrong, texture })
}

/// One photo, or those of three channels as one, with the index of the first.
fn photo_of<'a>(striped: &StripePattern, capture: &'a Capture<'_>) -> Result<(usize, Photo<'a>)> {
    let mut channels = striped.photos.clone();
    channels.sort_by_key(|&(channel, _)| channel.map(|channel| channel as u8));
    let indices: Vec<usize> = channels.iter().map(|&(_, index)| index).collect();
    let mut parts = capture.photos(&indices)?;
    if let [red, green, blue] = &parts[..] {
        return Ok((indices[0], Photo::of_channels([red, green, blue])));
    }
    Ok((indices[0], parts.remove(0)))
}

/// How many of the capture's sampled pixels have a column.
fn decoded_samples(columns: &Columns, capture: &Capture<'_>) -> usize {
    capture.sample().iter().filter(|&&index| columns.values[index].is_finite()).count()
}

/// Fails if the photo reads far better with two channels exchanged. So many samples are `decoded`
/// as it is.
fn refuse_swapped_channels(
    photos: StripePhotos<'_>,
    striped: &StripePattern,
    decoded: usize,
    capture: &Capture<'_>,
    name: &str,
) -> Result<()> {
    let bgr = striped.design.with_swapped(0, 2);
    if let Some(reader) = StripeReader::new(photos, &bgr, None) {
        let as_bgr = decoded_samples(&reader.read(None, &mut Wanted::default()), capture);
        if as_bgr as f32 > READING.swapped_lead * decoded as f32 {
            let text = format!(
                "{name} has red and blue swapped, as OpenCV's BGR images have; convert it to RGB"
            );
            return Err(Error::refused_as_bgr(text));
        }
    }
    let grb = striped.design.with_swapped(0, 1);
    if striped.own.is_none()
        && StripeReader::new(photos, &grb, None).is_some_and(|own| own.is_sure())
    {
        let text = format!(
            "the pattern image seems to hold packed planes, since {name} shows it with red and green exchanged; give the manifest that was written with it"
        );
        return Err(Error::refused(Refusal::SwappedChannels, text));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::recipe::Recipe;
    use crate::render::Frame;
    use crate::slides::Slides;

    /// Reads the image of one recipe as the photo of another.
    fn reading(shown: usize, said: usize) -> StripeReading {
        let frame = |fringes| {
            Frame::new(&Recipe::new().size("600x40".parse().unwrap()).fringes(fringes)).unwrap()
        };
        let load = |_| Photo::new(frame(shown).size(), frame(shown).to_rgb8());
        let capture = Capture::new(&load, vec![String::new()], None);
        let plan = Plan::new(&Slides::new([frame(said)]).unwrap()).unwrap();
        read(
            &plan.axes[0].stripes[0],
            &plan,
            &capture,
            &mut StartingPoints::default(),
            &mut Wanted::default(),
        )
        .unwrap()
    }

    #[test]
    fn the_pattern_itself_reads_as_its_own_columns() {
        let StripeReading { values, is_cut_wrong, .. } = reading(60, 60);
        assert!(!is_cut_wrong && (20..580).all(|x| (values[20 * 600 + x] - x as f32).abs() < 0.1));
    }

    #[test]
    fn stripes_past_the_stated_end_are_noticed() {
        assert!(reading(60, 50).is_cut_wrong && reading(60, 58).is_cut_wrong);
    }
}
