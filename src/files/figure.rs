//! Figures as SVG, and as PNG, which resvg renders from the SVG. All text is measured, and the page
//! grows to hold it.

mod canvas;
mod fonts;
mod key;
mod panel;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::Path;

use resvg::tiny_skia;

use self::canvas::{Anchor, Canvas, FAINT_INK, INK, Type};
use self::panel::Frame;
use super::{FileError, output};
use crate::chart::Figure;
use crate::model::text::shortened;

// Everything is drawn at twice the size of a screen figure, so that a PNG is sharp on a slide.
const MARGIN: f64 = 32.0;
const TITLE: Type = Type { size: 42.0, is_strong: true, colour: INK };
const FOOTER: Type = Type { size: 26.0, is_strong: false, colour: FAINT_INK };
/// Of a name that the user gave.
const MOST_CHARACTERS: usize = 300;

/// Writes PNG if the name ends in `.png`, else SVG.
pub(crate) fn save(figure: &Figure, path: &Path) -> Result<(), FileError> {
    let is_png = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"));
    output::write_with(path, |to| {
        let svg = svg(figure);
        to.write_all(&if is_png { png(&svg)? } else { svg.into_bytes() })
    })
}

pub(super) fn svg(figure: &Figure) -> String {
    let columns = figure.columns.min(figure.panels.len()).max(1);
    let frame = Frame::around(&figure.panels, columns);
    let width = frame.width() * columns as f64;
    let mut canvas = Canvas::default();

    let title = TITLE.wrap(&shortened(&figure.title, MOST_CHARACTERS), width);
    let mut top = MARGIN + canvas.lines(&title, [MARGIN; 2], Anchor::Start, TITLE) + 12.0;
    top += key::draw(&mut canvas, &figure.key, [MARGIN, top], width);
    for row in figure.panels.chunks(columns) {
        for (column, panel) in row.iter().enumerate() {
            frame.draw(&mut canvas, panel, [MARGIN + column as f64 * frame.width(), top]);
        }
        top += frame.height();
    }
    top += canvas.lines(&FOOTER.wrap(&figure.footer, width), [MARGIN, top], Anchor::Start, FOOTER);
    canvas.finish([width + 2.0 * MARGIN, top + MARGIN])
}

fn png(svg: &str) -> io::Result<Vec<u8>> {
    let tree = fonts::parse(svg).map_err(io::Error::other)?;
    let size = tree.size().to_int_size();
    let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())
        .ok_or_else(|| io::Error::other("the figure has no size"))?;
    resvg::render(&tree, tiny_skia::Transform::default(), &mut pixels.as_mut());
    pixels.encode_png().map_err(io::Error::other)
}
