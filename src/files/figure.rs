//! Figures as SVG, drawn by plotters, and as PNG, which resvg renders from the SVG.

use std::io;
use std::ops::Range;
use std::path::Path;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use resvg::{tiny_skia, usvg};

use super::{FONT, FileError, STRONG_FONT, output};
use crate::chart::{Axis, Datum, Figure, Key, Panel, Rgb, Series, Shape, palette};

// plotters rounds to whole units, so everything is drawn at twice the size of a screen figure.
const MARGIN: u32 = 32;
const LINE_HEIGHT: u32 = 40;
const TEXT_SIZE: u32 = 30;
/// A generous mean width of a character, for wrapping.
const CHARACTER_WIDTH: u32 = 14;
const INK: RGBColor = RGBColor(0x22, 0x26, 0x2e);
const FAINT_INK: RGBColor = RGBColor(0x66, 0x6c, 0x78);
const GRID: RGBColor = RGBColor(0xe8, 0xea, 0xee);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<io::Error>>;

/// Writes PNG if the name ends in `.png`, else SVG.
pub(crate) fn save(figure: &Figure, path: &Path) -> Result<(), FileError> {
    let is_png = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"));
    output::write_with(path, |to| {
        let svg = svg(figure)?;
        io::Write::write_all(to, &if is_png { png(&svg)? } else { svg.into_bytes() })
    })
}

pub(super) fn svg(figure: &Figure) -> io::Result<String> {
    let columns = figure.columns.min(figure.panels.len()).max(1);
    let rows = figure.panels.len().div_ceil(columns).max(1);
    let (panel_width, panel_height) = match columns {
        1 => (1500, 760),
        2 => (900, 660),
        _ => (640, 460),
    };
    let width = panel_width * columns as u32;
    let key = key_entries(&figure.key, width);
    let footer = wrap(&figure.footer, width);
    let top = 2 * LINE_HEIGHT + key.last().map_or(0, |entry| entry.y + LINE_HEIGHT);
    let body = panel_height * rows as u32;
    let size = (width + 2 * MARGIN, top + body + LINE_HEIGHT * footer.len() as u32 + 2 * MARGIN);

    let mut svg = String::new();
    let mut draw = || -> Drawn {
        let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let area = page.margin(MARGIN, MARGIN, MARGIN, MARGIN);
        let title = font(42).style(FontStyle::Bold).color(&INK);
        area.draw_text(&shortened(&figure.title, width * 2 / 3), &title, (0, 0))?;
        key.iter().try_for_each(|entry| entry.draw(&area))?;
        let cells = area.clone().shrink((0, top), (width, body)).split_evenly((rows, columns));
        figure.panels.iter().zip(&cells).try_for_each(|(panel, cell)| draw_panel(panel, cell))?;
        for (line, row) in footer.iter().zip(0..) {
            let y = top + body + LINE_HEIGHT * row + LINE_HEIGHT / 3;
            area.draw_text(line, &font(26).color(&FAINT_INK), (0, y as i32))?;
        }
        page.present()
    };
    draw().map_err(io::Error::other)?;
    Ok(svg)
}

fn font(size: u32) -> FontDesc<'static> {
    ("Inter, Helvetica, Arial, sans-serif", size).into_font()
}

fn colour([red, green, blue]: Rgb) -> RGBColor {
    RGBColor(red, green, blue)
}

/// `text` cut to fit `width`, without the characters that XML cannot hold. plotters escapes the rest.
fn shortened(text: &str, width: u32) -> String {
    let is_printable = |c: char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    let mut characters = text.chars().map(|c| if is_printable(c) { c } else { ' ' });
    let start: String = characters.by_ref().take((width / CHARACTER_WIDTH) as usize).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

fn wrap(text: &str, width: u32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in shortened(text, 8 * width).split(' ') {
        match lines.last_mut().filter(|line| (line.len() + word.len()) as u32 * 12 < width) {
            Some(line) => *line = format!("{line} {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Swatches side by side, and the words that follow them.
struct KeyEntry {
    x: u32,
    y: u32,
    colours: Vec<Rgb>,
    text: String,
}

impl KeyEntry {
    fn swatch_width(&self) -> u32 {
        if self.colours.len() == 1 { 24 } else { 8 }
    }

    fn text_offset(&self) -> u32 {
        self.colours.len() as u32 * self.swatch_width()
            + if self.colours.is_empty() { 0 } else { 10 }
    }

    fn draw(&self, area: &Area<'_>) -> Drawn {
        let top = (self.y + 3 * LINE_HEIGHT / 2) as i32;
        let width = self.swatch_width() as i32;
        for (&rgb, index) in self.colours.iter().zip(0..) {
            let left = self.x as i32 + index * width;
            area.draw(&Rectangle::new(
                [(left, top), (left + width + 1, top + 24)],
                colour(rgb).filled(),
            ))?;
        }
        area.draw_text(
            &self.text,
            &font(TEXT_SIZE).color(&INK),
            ((self.x + self.text_offset()) as i32, top + 3),
        )
    }
}

fn key_entries(key: &Key, width: u32) -> Vec<KeyEntry> {
    let parts: Vec<(Vec<Rgb>, String)> = match key {
        Key::Swatches(swatches) => {
            swatches.iter().take(40).map(|(text, rgb)| (vec![*rgb], text.clone())).collect()
        }
        Key::Scale(label) => {
            let ramp = (0..=40).map(|step| palette::warm_to_cool(f64::from(step) / 40.0));
            vec![(Vec::new(), format!("{label}: 0 %")), (ramp.collect(), "100 %".to_owned())]
        }
    };
    let mut x = 0;
    let mut y = 0;
    let place = |(colours, text): (Vec<Rgb>, String)| {
        let entry = KeyEntry { x, y, colours, text: shortened(&text, width - 100) };
        let gap = if entry.colours.is_empty() { 0 } else { 30 };
        let length =
            entry.text_offset() + entry.text.chars().count() as u32 * (CHARACTER_WIDTH - 1) + gap;
        if x + length > width {
            x = 0;
            y += LINE_HEIGHT;
        }
        x += length;
        KeyEntry { x: x - length, y, ..entry }
    };
    parts.into_iter().map(place).collect()
}

/// Lets plotters use an axis's own ticks.
struct Scale<'a>(&'a Axis);

impl Ranged for Scale<'_> {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let wanted = if hint.weight().allow_light_points() { 0 } else { usize::MAX };
        self.0.ticks.iter().take(wanted).map(|tick| tick.0).collect()
    }

    fn range(&self) -> Range<f64> {
        *self.0.range.start()..*self.0.range.end()
    }
}

impl ValueFormatter<f64> for Scale<'_> {
    fn format_ext(&self, value: &f64) -> String {
        self.0.text_at(*value)
    }
}

type Plot<'a, 'b> = DrawingArea<SVGBackend<'a>, Cartesian2d<Scale<'b>, Scale<'b>>>;

fn draw_panel(panel: &Panel, area: &Area<'_>) -> Drawn {
    let title =
        font(TEXT_SIZE).style(FontStyle::Bold).color(&INK).pos(Pos::new(HPos::Center, VPos::Top));
    let width = area.dim_in_pixel().0;
    area.draw_text(&shortened(&panel.title, width + 30), &title, (width as i32 / 2 + 20, 12))?;
    let mut chart = ChartBuilder::on(area)
        .margin_top(if panel.title.is_empty() { 16 } else { 48 })
        .margin_right(40)
        .margin_bottom(16)
        .x_label_area_size(76)
        .y_label_area_size(120)
        .build_cartesian_2d(Scale(&panel.x), Scale(&panel.y))?;
    chart
        .configure_mesh()
        .bold_line_style(GRID.stroke_width(2))
        .axis_style(FAINT_INK.stroke_width(2))
        .label_style(font(26).color(&FAINT_INK))
        .axis_desc_style(font(TEXT_SIZE).color(&INK))
        .x_desc(&panel.x.label)
        .y_desc(&panel.y.label)
        .draw()?;
    let plot = chart.plotting_area();
    panel.series.iter().try_for_each(|series| draw_series(series, plot))?;
    let bottom = *panel.y.range.start();
    let top = *panel.y.range.end();
    for ((x, label), row) in panel.rules.iter().zip((0..8).cycle()) {
        plot.draw(&PathElement::new([(*x, bottom), (*x, top)], INK.mix(0.6).stroke_width(2)))?;
        let is_late = *x > panel.x.range.start().midpoint(*panel.x.range.end());
        let style = font(26)
            .color(&INK)
            .pos(Pos::new(if is_late { HPos::Right } else { HPos::Left }, VPos::Bottom));
        let offset = (if is_late { -8 } else { 8 }, -20 - 30 * row);
        plot.draw(
            &(EmptyElement::at((*x, bottom)) + Text::new(shortened(label, 600), offset, style)),
        )?;
    }
    Ok(())
}

fn draw_series(Series { shape, colour: rgb, data }: &Series, plot: &Plot<'_, '_>) -> Drawn {
    let colour = colour(*rgb);
    let line = |style: ShapeStyle| {
        plot.draw(&PathElement::new(data.iter().map(|it| (it.x, it.y)).collect::<Vec<_>>(), style))
    };
    let area = |opacity: f64| {
        let outline =
            data.iter().map(|it| (it.x, it.high)).chain(data.iter().rev().map(|it| (it.x, it.low)));
        plot.draw(&Polygon::new(outline.collect::<Vec<_>>(), colour.mix(opacity)))
    };
    let dot =
        |it: &Datum, radius: i32| plot.draw(&Circle::new((it.x, it.y), radius, colour.filled()));
    match *shape {
        Shape::Line => line(colour.stroke_width(4)),
        Shape::Trace => line(colour.mix(0.75).stroke_width(2)),
        Shape::Band => area(0.2),
        Shape::Area => area(1.0),
        Shape::Dots => data.iter().try_for_each(|it| {
            plot.draw(&Circle::new((it.x, it.y), 7, FAINT_INK.filled()))?;
            dot(it, 6)
        }),
        Shape::Intervals => data.iter().try_for_each(|it| {
            plot.draw(&PathElement::new(
                [(it.x, it.low), (it.x, it.high)],
                colour.stroke_width(3),
            ))?;
            dot(it, 8)
        }),
        Shape::Bars(width) => data.iter().try_for_each(|it| {
            plot.draw(&Rectangle::new(
                [(it.x - width / 2.0, it.high), (it.x + width / 2.0, it.low)],
                colour.filled(),
            ))
        }),
    }
}

/// The fonts in the binary, so that a picture is the same on a machine that has none.
struct BundledFonts;

impl usvg::FontResolver for BundledFonts {
    fn select_font(&self, font: &usvg::Font) -> Option<usvg::FontKey> {
        Some(usvg::FontKey((font.weight() > 500).into()))
    }

    fn select_fallback(
        &self,
        _: char,
        _: &usvg::Font,
        _: &[usvg::FontKey],
    ) -> Option<usvg::FontKey> {
        None
    }

    fn load(&self, key: usvg::FontKey) -> Option<usvg::FontData> {
        Some(usvg::FontData::new(if key.0 == 0 { FONT } else { STRONG_FONT }, 0))
    }
}

pub(super) fn png(svg: &str) -> io::Result<Vec<u8>> {
    let resolvers = usvg::Resolvers { font: &BundledFonts, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers)
        .map_err(io::Error::other)?;
    let size = tree.size().to_int_size();
    let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())
        .ok_or_else(|| io::Error::other("the figure has no size"))?;
    resvg::render(&tree, tiny_skia::Transform::default(), &mut pixels.as_mut());
    pixels.encode_png().map_err(io::Error::other)
}
