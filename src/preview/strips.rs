//! Enlarged stretches of a pattern: indices, stripes, letters, pixel edges and channel traces.

use std::ops::Range;

use super::page::{Anchor, Area, FAINT, INK, INNER_WIDTH, MARGIN, Page, Paint, RULE, Style};
use super::picture::band;
use crate::canvas::Orientation;
use crate::color::Rgb;
use crate::pattern::Stripes;

const MAX_STRIPS: usize = 4;
/// Fringes in a strip: all that fit while each has room for its letter and its pixel number.
const FEWEST: usize = 32;
const MOST: usize = 64;
const IN_AN_EXCERPT: usize = 48;

const LEFT: f64 = MARGIN + 48.0;
const WIDTH: f64 = INNER_WIDTH - 56.0;
const BAND_HEIGHT: f64 = 40.0;
const TRACE_HEIGHT: f64 = 13.0;
const TRACE_PITCH: f64 = 17.0;
const TRACES: [(&str, Rgb); 3] =
    [("R", Rgb([204, 51, 51])), ("G", Rgb([34, 136, 51])), ("B", Rgb([51, 85, 204]))];
const HIGHLIGHT: Rgb = Rgb([255, 228, 170]);
const NUMBER: Style = Style::NOTE.sized(10.0);

/// Which fringes each strip shows: all, or the start, the end, the highlight and what lies between.
pub(super) fn choose(count: usize, highlight: Option<&Range<usize>>) -> Vec<Range<usize>> {
    if count <= MAX_STRIPS * MOST {
        let each = count.div_ceil(count.div_ceil(FEWEST).min(MAX_STRIPS));
        return (0..count).step_by(each).map(|first| first..count.min(first + each)).collect();
    }
    let last = count - IN_AN_EXCERPT;
    let mut firsts: Vec<usize> =
        (0..MAX_STRIPS).map(|strip| strip * last / (MAX_STRIPS - 1)).collect();
    if let Some(window) = highlight
        && !firsts.iter().any(|&first| first <= window.start && window.end <= first + IN_AN_EXCERPT)
    {
        let first =
            window.start.saturating_sub(IN_AN_EXCERPT.saturating_sub(window.len()) / 2).min(last);
        firsts[if first < last / 2 { 1 } else { 2 }] = first;
    }
    firsts.into_iter().map(|first| first..first + IN_AN_EXCERPT).collect()
}

pub(super) struct Strips<'a> {
    stripes: &'a Stripes,
    line: Vec<Rgb>,
    lit: Vec<Range<usize>>,
    labels: Vec<String>,
    highlight: Option<&'a Range<usize>>,
    /// Page units for each pixel, the same in all strips.
    scale: f64,
}

impl<'a> Strips<'a> {
    pub(super) fn new(
        stripes: &'a Stripes,
        shown: &[Range<usize>],
        highlight: Option<&'a Range<usize>>,
    ) -> Self {
        let (line, lit, labels) =
            (stripes.line(), stripes.ranges().collect(), stripes.fringes().labels());
        let longest = shown.iter().map(|fringes| with_gap(stripes, fringes).len()).max();
        Self { stripes, line, lit, labels, highlight, scale: WIDTH / longest.unwrap_or(1) as f64 }
    }

    /// Draws one strip from `top` down, and gives its bottom.
    pub(super) fn draw(&self, page: &mut Page, fringes: &Range<usize>, top: f64) -> f64 {
        let pixels = with_gap(self.stripes, fringes);
        let x = |pixel: usize| LEFT + (pixel - pixels.start) as f64 * self.scale;
        let centre = |fringe: usize| (x(self.lit[fringe].start) + x(self.lit[fringe].end)) / 2.0;
        let narrowest = *self.stripes.layout.lit_widths().start() + self.stripes.layout.gap();
        let pitch = narrowest as f64 * self.scale;

        let letter = Style::CODE.anchored(Anchor::Middle);
        let widest_label = self.labels.iter().map(|label| letter.width(label)).fold(0.0, f64::max);
        let upright_labels = widest_label + 1.0 <= pitch;
        let edge_width = NUMBER.width(&self.line.len().to_string());
        let upright_edges = edge_width + 6.0 <= pitch;
        let stripes = Area::new(LEFT, top + 16.0, pixels.len() as f64 * self.scale, BAND_HEIGHT);
        let labels_top = stripes.y + BAND_HEIGHT;
        let edges_top = labels_top + if upright_labels { 18.0 } else { 26.0 };
        let traces_top = edges_top + 8.0 + if upright_edges { 12.0 } else { edge_width };
        let bottom = traces_top + TRACE_PITCH * TRACES.len() as f64;

        let marked = self
            .highlight
            .map(|window| window.start.max(fringes.start)..window.end.min(fringes.end));
        let marked = marked
            .filter(|marked| !marked.is_empty())
            .map(|marked| with_gap(self.stripes, &marked));
        let marked = marked.map(|marked| {
            Area::new(x(marked.start), top, marked.len() as f64 * self.scale, bottom - top)
        });
        if let Some(marked) = marked {
            page.fill(marked, HIGHLIGHT);
        }
        band(page, &self.line[pixels.clone()], stripes);
        page.outline(stripes, FAINT, 0.5);

        let index_width = NUMBER.width(&(self.lit.len() - 1).to_string()) + 5.0;
        let every = [1, 2, 5, 10]
            .into_iter()
            .find(|&every| every as f64 * pitch >= index_width)
            .unwrap_or(20);
        for fringe in fringes.clone() {
            if fringe % every == 0 {
                page.text(
                    centre(fringe),
                    top + 10.0,
                    NUMBER.anchored(Anchor::Middle),
                    &fringe.to_string(),
                );
                page.fill(Area::new(centre(fringe) - 0.3, top + 12.5, 0.6, 3.5), FAINT);
            }
            let label = &self.labels[usize::from(self.stripes.fringes().codes()[fringe])];
            if upright_labels {
                page.text(centre(fringe), labels_top + 13.0, letter, label);
            } else {
                page.text(
                    centre(fringe),
                    labels_top + 3.0,
                    letter.sized(10.0).anchored(Anchor::Hanging),
                    label,
                );
            }
        }
        for edge in fringes.clone().map(|fringe| self.lit[fringe].start).chain([pixels.end]) {
            page.fill(Area::new(x(edge) - 0.3, labels_top, 0.6, edges_top - labels_top), RULE);
            let (y, anchor) =
                if upright_edges { (11.0, Anchor::Middle) } else { (2.0, Anchor::Hanging) };
            page.text(x(edge), edges_top + y, NUMBER.anchored(anchor), &edge.to_string());
        }

        let axis = match self.stripes.orientation() {
            Orientation::Vertical => "x",
            Orientation::Horizontal => "y",
            Orientation::Diagonal | Orientation::Antidiagonal => "u",
        };
        let row_name = Style::NOTE.anchored(Anchor::End);
        for (y, name) in
            [(top + 10.0, "index"), (labels_top + 13.0, "colour"), (edges_top + 11.0, axis)]
        {
            page.text(LEFT - 14.0, y, row_name, name);
        }
        for (channel, (name, color)) in TRACES.into_iter().enumerate() {
            let area = Area {
                y: traces_top + TRACE_PITCH * channel as f64,
                height: TRACE_HEIGHT,
                ..stripes
            };
            page.text(LEFT - 14.0, area.y + 11.0, row_name, name);
            let levels: Vec<u8> =
                self.line[pixels.clone()].iter().map(|pixel| pixel.0[channel]).collect();
            trace(page, &levels, area, color);
        }
        if let Some(marked) = marked {
            page.outline(Area { y: stripes.y, height: BAND_HEIGHT, ..marked }, Rgb::WHITE, 4.0);
            page.outline(Area { y: stripes.y, height: BAND_HEIGHT, ..marked }, INK, 2.0);
        }
        bottom
    }
}

/// The pixels of some fringes, with the gap after the last.
fn with_gap(stripes: &Stripes, fringes: &Range<usize>) -> Range<usize> {
    let lit = stripes.pixels_of(fringes);
    lit.start..lit.end + stripes.layout.gap()
}

/// A step for each pixel. The area's height is level 255.
fn trace(page: &mut Page, levels: &[u8], area: Area, color: Rgb) {
    let (scale, base) = (area.width / levels.len() as f64, area.y + area.height);
    let mut points = vec![(area.x, base)];
    let mut x = area.x;
    for run in levels.chunk_by(|a, b| a == b) {
        let y = base - area.height * f64::from(run[0]) / 255.0;
        points.push((x, y));
        x += run.len() as f64 * scale;
        points.push((x, y));
    }
    points.push((x, base));
    page.polygon(points, Paint { color, opacity: 0.35, line_width: 0.8 });
}
