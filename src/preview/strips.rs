//! Enlarged stretches of a pattern: indices, stripes, letters, pixel edges and channel traces.

use std::ops::Range;

use super::figure_width::FigureWidth;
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
/// Around a plain figure. It leaves room for half an index and for the highlight's frame.
const PLAIN_MARGIN: f64 = 4.0;
/// In page units: the least room between two letters.
const BESIDE_A_LETTER: f64 = 1.0;
pub(super) const BETWEEN: f64 = 18.0;
const INDEX_HEIGHT: f64 = 16.0;
const BAND_HEIGHT: f64 = 40.0;
const TRACE_HEIGHT: f64 = 13.0;
const TRACE_PITCH: f64 = 17.0;
const TRACES: [(&str, Rgb); 3] =
    [("R", Rgb([204, 51, 51])), ("G", Rgb([34, 136, 51])), ("B", Rgb([51, 85, 204]))];
const HIGHLIGHT: Rgb = Rgb([255, 228, 170]);
const NUMBER: Style = Style::NOTE.sized(10.0);
const LETTER: Style = Style::CODE.anchored(Anchor::Middle);
const ROW_NAME: Style = Style::NOTE.anchored(Anchor::End);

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

/// Only the strips with their indices and letters, on a page of their own size.
pub(super) fn plain_figure(stripes: &Stripes, highlight: Option<&Range<usize>>) -> Page {
    let shown = choose(stripes.fringes().codes().len(), highlight);
    let strips =
        Strips { left: PLAIN_MARGIN, is_plain: true, ..Strips::new(stripes, shown, highlight) };
    let mut page = Page { width: WIDTH + 2.0 * PLAIN_MARGIN, ..Page::default() };
    let bottom = page.group("strips", |page| strips.draw(page, 0.0));
    page.finish(bottom)
}

/// The same at a printed width. Its strips wrap, so that every letter keeps its size.
pub(super) fn printed_figure(
    stripes: &Stripes,
    highlight: Option<&Range<usize>>,
    printed: FigureWidth,
) -> Page {
    let count = stripes.fringes().codes().len();
    let margin = PLAIN_MARGIN.max(NUMBER.width(&count.to_string()) / 2.0);
    let width = printed.on_page() - 2.0 * margin;
    let widest_label =
        stripes.fringes().labels().iter().map(|label| LETTER.width(label)).fold(0.0, f64::max);
    // The narrowest stripe must hold its letter, and the strip must hold the widest stripes.
    let [narrowest, widest] = <[usize; 2]>::from(stripes.layout.lit_widths().into_inner())
        .map(|lit| (lit + stripes.layout.gap()) as f64);
    let most = (width / (widest_label + BESIDE_A_LETTER) * narrowest / widest).max(1.0) as usize;
    let stretches = if count <= MAX_STRIPS * MOST {
        Vec::from_iter(Some(0..count))
    } else {
        choose(count, highlight)
    };
    let shown = stretches.into_iter().flat_map(|stretch| wrapped(stretch, most)).collect();

    let usual = Strips::new(stripes, shown, highlight);
    let strips =
        Strips { left: margin, is_plain: true, scale: usual.scale * width / WIDTH, ..usual };
    let mut page = Page { width: printed.on_page(), printed: Some(printed), ..Page::default() };
    let bottom = page.group("strips", |page| strips.draw(page, 0.0));
    page.finish(bottom)
}

/// In pieces of one length, of at most so many fringes.
fn wrapped(fringes: Range<usize>, most: usize) -> Vec<Range<usize>> {
    let each = fringes.len().div_ceil(fringes.len().div_ceil(most));
    fringes.clone().step_by(each).map(|first| first..fringes.end.min(first + each)).collect()
}

pub(super) struct Strips<'a> {
    stripes: &'a Stripes,
    /// The fringes of each strip.
    shown: Vec<Range<usize>>,
    line: Vec<Rgb>,
    lit: Vec<Range<usize>>,
    labels: Vec<String>,
    highlight: Option<&'a Range<usize>>,
    /// Page units for each pixel, the same in all strips.
    scale: f64,
    left: f64,
    /// Whether the pixel edges and the traces are left out.
    is_plain: bool,
}

impl<'a> Strips<'a> {
    pub(super) fn new(
        stripes: &'a Stripes,
        shown: Vec<Range<usize>>,
        highlight: Option<&'a Range<usize>>,
    ) -> Self {
        let longest = shown.iter().map(|fringes| with_gap(stripes, fringes).len()).max();
        Self {
            stripes,
            shown,
            line: stripes.line(),
            lit: stripes.ranges().collect(),
            labels: stripes.fringes().labels(),
            highlight,
            scale: WIDTH / longest.unwrap_or(1) as f64,
            left: LEFT,
            is_plain: false,
        }
    }

    /// Draws them all from `top` down, and gives the bottom of the last.
    pub(super) fn draw(&self, page: &mut Page, mut top: f64) -> f64 {
        for (index, fringes) in self.shown.iter().enumerate() {
            let strip = Strip::new(self, fringes.clone(), top);
            let id = format!("strip-{index}");
            page.group(&id, |page| strip.draw(page, &id));
            top = strip.bottom + BETWEEN;
        }
        top - BETWEEN
    }

    /// In page units, from the narrowest stripe to the next.
    fn pitch(&self) -> f64 {
        (self.stripes.layout.lit_widths().start() + self.stripes.layout.gap()) as f64 * self.scale
    }
}

/// One strip, and where its rows lie.
struct Strip<'a> {
    all: &'a Strips<'a>,
    fringes: Range<usize>,
    pixels: Range<usize>,
    has_upright_letters: bool,
    has_upright_edges: bool,
    top: f64,
    band: Area,
    letters_top: f64,
    edges_top: f64,
    traces_top: f64,
    bottom: f64,
}

impl<'a> Strip<'a> {
    fn new(all: &'a Strips<'a>, fringes: Range<usize>, top: f64) -> Self {
        let pixels = with_gap(all.stripes, &fringes);
        let widest_label = all.labels.iter().map(|label| LETTER.width(label)).fold(0.0, f64::max);
        let has_upright_letters = widest_label + BESIDE_A_LETTER <= all.pitch();
        let edge_width = NUMBER.width(&all.line.len().to_string());
        let has_upright_edges = edge_width + 6.0 <= all.pitch();
        let band =
            Area::new(all.left, top + INDEX_HEIGHT, pixels.len() as f64 * all.scale, BAND_HEIGHT);
        let letters_top = band.y + BAND_HEIGHT;
        let edges_top = letters_top + if has_upright_letters { 18.0 } else { 26.0 };
        let traces_top = edges_top + 8.0 + if has_upright_edges { 12.0 } else { edge_width };
        let bottom =
            if all.is_plain { edges_top } else { traces_top + TRACE_PITCH * TRACES.len() as f64 };
        Self {
            all,
            fringes,
            pixels,
            has_upright_letters,
            has_upright_edges,
            top,
            band,
            letters_top,
            edges_top,
            traces_top,
            bottom,
        }
    }

    fn draw(&self, page: &mut Page, id: &str) {
        let highlighted = self.highlighted();
        if let Some(area) = highlighted {
            page.group(format!("{id}-highlight"), |page| page.fill(area, HIGHLIGHT));
        }
        page.group(format!("{id}-stripes"), |page| {
            band(page, &self.all.line[self.pixels.clone()], self.band);
            page.outline(self.band, FAINT, 0.5);
        });
        page.group(format!("{id}-indices"), |page| self.draw_indices(page));
        page.group(format!("{id}-letters"), |page| self.draw_letters(page));
        if !self.all.is_plain {
            page.group(format!("{id}-edges"), |page| self.draw_edges(page));
            page.group(format!("{id}-traces"), |page| self.draw_traces(page));
            page.group(format!("{id}-row-names"), |page| self.draw_row_names(page));
        }
        if let Some(area) = highlighted {
            let frame = Area { y: self.band.y, height: BAND_HEIGHT, ..area };
            page.group(format!("{id}-highlight-frame"), |page| {
                page.outline(frame, Rgb::WHITE, 4.0);
                page.outline(frame, INK, 2.0);
            });
        }
    }

    fn x(&self, pixel: usize) -> f64 {
        self.all.left + (pixel - self.pixels.start) as f64 * self.all.scale
    }

    fn centre(&self, fringe: usize) -> f64 {
        let lit = &self.all.lit[fringe];
        (self.x(lit.start) + self.x(lit.end)) / 2.0
    }

    fn highlighted(&self) -> Option<Area> {
        let window = self.all.highlight?;
        let within = window.start.max(self.fringes.start)..window.end.min(self.fringes.end);
        if within.is_empty() {
            return None;
        }
        let pixels = with_gap(self.all.stripes, &within);
        let width = pixels.len() as f64 * self.all.scale;
        Some(Area::new(self.x(pixels.start), self.top, width, self.bottom - self.top))
    }

    fn draw_indices(&self, page: &mut Page) {
        let width = NUMBER.width(&(self.all.lit.len() - 1).to_string()) + 5.0;
        let has_room = |every: &usize| *every as f64 * self.all.pitch() >= width;
        let every = [1, 2, 5, 10].into_iter().find(has_room).unwrap_or(20);
        for fringe in self.fringes.clone().filter(|fringe| fringe % every == 0) {
            let x = self.centre(fringe);
            page.text(x, self.top + 10.0, NUMBER.anchored(Anchor::Middle), &fringe.to_string());
            page.fill(Area::new(x - 0.3, self.top + 12.5, 0.6, 3.5), FAINT);
        }
    }

    fn draw_letters(&self, page: &mut Page) {
        for fringe in self.fringes.clone() {
            let label = &self.all.labels[usize::from(self.all.stripes.fringes().codes()[fringe])];
            if self.has_upright_letters {
                page.text(self.centre(fringe), self.letters_top + 13.0, LETTER, label);
            } else {
                let style = LETTER.sized(10.0).anchored(Anchor::Hanging);
                page.text(self.centre(fringe), self.letters_top + 3.0, style, label);
            }
        }
    }

    fn draw_edges(&self, page: &mut Page) {
        let starts = self.fringes.clone().map(|fringe| self.all.lit[fringe].start);
        for edge in starts.chain([self.pixels.end]) {
            let x = self.x(edge);
            page.fill(
                Area::new(x - 0.3, self.letters_top, 0.6, self.edges_top - self.letters_top),
                RULE,
            );
            if self.has_upright_edges {
                page.text(
                    x,
                    self.edges_top + 11.0,
                    NUMBER.anchored(Anchor::Middle),
                    &edge.to_string(),
                );
            } else {
                page.text(
                    x,
                    self.edges_top + 2.0,
                    NUMBER.anchored(Anchor::Hanging),
                    &edge.to_string(),
                );
            }
        }
    }

    fn draw_traces(&self, page: &mut Page) {
        for (channel, (name, color)) in TRACES.into_iter().enumerate() {
            let y = self.traces_top + TRACE_PITCH * channel as f64;
            page.text(LEFT - 14.0, y + 11.0, ROW_NAME, name);
            let pixels = &self.all.line[self.pixels.clone()];
            let levels: Vec<u8> = pixels.iter().map(|pixel| pixel.0[channel]).collect();
            trace(page, &levels, Area { y, height: TRACE_HEIGHT, ..self.band }, color);
        }
    }

    fn draw_row_names(&self, page: &mut Page) {
        let axis = match self.all.stripes.orientation() {
            Orientation::Vertical => "x",
            Orientation::Horizontal => "y",
            Orientation::Diagonal | Orientation::Antidiagonal => "u",
        };
        page.text(LEFT - 14.0, self.top + 10.0, ROW_NAME, "index");
        page.text(LEFT - 14.0, self.letters_top + 13.0, ROW_NAME, "colour");
        page.text(LEFT - 14.0, self.edges_top + 11.0, ROW_NAME, axis);
    }
}

/// The pixels of some fringes, with the gap after the last.
fn with_gap(stripes: &Stripes, fringes: &Range<usize>) -> Range<usize> {
    let lit = stripes.pixels_of(fringes);
    lit.start..lit.end + stripes.layout.gap()
}

/// A step for each pixel. The area's height is level 255.
fn trace(page: &mut Page, levels: &[u8], area: Area, color: Rgb) {
    let scale = area.width / levels.len() as f64;
    let base = area.y + area.height;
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
