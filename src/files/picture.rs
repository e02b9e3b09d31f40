//! The lattice as PNG and as animated GIF.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::provenance;
use crate::analysis::Generation;
use crate::chart::Colouring;
use crate::timeline::{NEVER, Run};

pub(crate) const MOST_FRAMES: u64 = 200;
const FRAME_CENTISECONDS: u16 = 8;

/// The width in pixels, at least `smallest`, and the shade of each pixel.
fn pixels(generation: &Generation, colouring: Colouring, smallest: usize) -> (usize, Vec<u8>) {
    let side = usize::from(generation.params.side);
    let scale = smallest.div_ceil(side);
    let enlarged = |row: &[u8]| {
        row.iter()
            .flat_map(|&shade| std::iter::repeat_n(shade, scale))
            .collect::<Vec<u8>>()
            .repeat(scale)
    };
    (side * scale, colouring.shades(generation).chunks(side).flat_map(enlarged).collect())
}

pub(crate) fn png(
    generation: &Generation,
    colouring: Colouring,
    provenance: String,
    to: impl Write,
) -> io::Result<()> {
    let (width, pixels) = pixels(generation, colouring, 1024);
    let mut encoder = png::Encoder::new(to, width as u32, width as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(colouring.palette().concat());
    encoder.add_itxt_chunk("Comment".to_owned(), provenance)?;
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    Ok(writer.finish()?)
}

/// Replays `stretch`, in at most [`MOST_FRAMES`] evenly spaced frames.
pub(crate) fn gif(
    run: &mut Run,
    stretch: RangeInclusive<u64>,
    colouring: Colouring,
    to: impl Write,
) -> io::Result<()> {
    let first = *stretch.start();
    let length = stretch.end() - stretch.start();
    let frames = (length + 1).min(MOST_FRAMES);
    let width = pixels(run.now(), colouring, 512).0 as u16;
    let comment = provenance::of_run(&run.timeline().recipe(), first + length);
    let encode = || -> Result<(), gif::EncodingError> {
        let mut encoder = gif::Encoder::new(to, width, width, &colouring.palette().concat())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        encoder.write_raw_extension(
            gif::Extension::Comment.into(),
            &[format!("{comment} · from generation {first}").as_bytes()],
        )?;
        for frame in 0..frames {
            run.seek(first + frame * length / (frames - 1).max(1), NEVER);
            let frame = gif::Frame::from_indexed_pixels(
                width,
                width,
                pixels(run.now(), colouring, 512).1,
                None,
            );
            encoder.write_frame(&gif::Frame { delay: FRAME_CENTISECONDS, ..frame })?;
        }
        encoder.into_inner().map(drop)
    };
    encode().map_err(io::Error::other)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Hardware;
    use crate::model::Params;

    #[test]
    fn pictures_show_the_generations_asked_for() {
        let mut run = Run::new(Params { rounds: 3, ..Params::default() }, Hardware::default());
        run.seek(30, NEVER);
        let last = run.now().clone();
        let mut file = Vec::new();
        png(&last, Colouring::Class, "seed 1".to_owned(), &mut file).unwrap();
        let mut reader = png::Decoder::new(io::Cursor::new(file)).read_info().unwrap();
        let mut shades = vec![0; 1 << 20];
        reader.next_frame(&mut shades).unwrap();
        assert!(
            (0..1024).all(|agent| shades[agent / 32 * 32 * 1024 + agent % 32 * 32]
                == last.classes[agent] as u8)
        );
        assert_eq!(reader.info().utf8_text[0].get_text().unwrap(), "seed 1");

        let mut file = Vec::new();
        gif(&mut run, 21..=30, Colouring::Family, &mut file).unwrap();
        let frames: Vec<_> =
            gif::Decoder::new(&file[..]).unwrap().into_iter().map(Result::unwrap).collect();
        assert_eq!(frames.len(), 10);
        assert!(frames[9].buffer == pixels(&last, Colouring::Family, 512).1);
    }
}
