//! The value that each option has for one frame, also where no recipe states it.

use super::frame::Frame;
use crate::color::Rgb;
use crate::recipe::{Key, Order};

impl Frame {
    /// An option's value as a user would type it. `None` if the frame has no such value, as for
    /// the `fringes` of a Gray plane.
    pub(crate) fn value_in_use(&self, key: Key) -> Option<String> {
        if key == Key::Orientation && self.gray_plane().is_some() {
            return Some(self.orientation().to_string());
        }
        if !self.recipe.takes(key) {
            return None;
        }
        let mut recipe = self.recipe.clone().with_implied_defaults();
        recipe.split_channels.get_or_insert(false);
        recipe.tint.get_or_insert(Rgb::WHITE.into());
        recipe.bit_depth = Some(self.bits());
        if let Some(stripes) = self.stripes() {
            let fringes = stripes.fringes();
            recipe.fringes = Some(fringes.codes().len());
            recipe.codes = Some(fringes.palette().len());
            recipe.order = Some(Order::Fixed(fringes.order()));
            recipe.palette = Some(fringes.palette().clone());
            let widths = stripes.layout.lit_widths();
            if widths.start() == widths.end() {
                recipe.fringe_width = Some(widths.start() + stripes.layout.gap());
            }
        }
        if let Some(period) = self.period() {
            recipe.period = Some(period);
            recipe.periods.get_or_insert(self.canvas.span() as f64 / period);
            recipe.amplitude = recipe.amplitude.or(recipe.bias.map(|bias| bias.min(255.0 - bias)));
        }
        recipe.text(key)
    }
}
