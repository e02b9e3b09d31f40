//! The fonts of figures: those in the binary, so that a picture is the same on every machine, and
//! the system's for the scripts that they lack.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use resvg::usvg::{self, FontData, FontKey, FontResolver, FontdbResolver, fontdb};

use crate::files::{FONT, STRONG_FONT};

const BUNDLED: [&[u8]; 2] = [FONT, STRONG_FONT];

/// Numbers the bundled fonts as [`Fonts`] does. It is loaded only once a character needs it.
static SYSTEM: LazyLock<FontdbResolver> = LazyLock::new(|| {
    FontdbResolver::new(|| {
        let mut installed = fontdb::Database::new();
        installed.load_system_fonts();
        let mut faces: Vec<_> = installed.faces().cloned().collect();
        // The first that has the character is taken, so those most like ours go first.
        faces.sort_by_cached_key(|face| {
            let name = face.post_script_name.clone();
            let is_slanted = face.style != fontdb::Style::Normal;
            (is_slanted, face.weight.0.abs_diff(400), face.monospaced, name.contains("Serif"), name)
        });
        let mut all = fontdb::Database::new();
        BUNDLED.iter().for_each(|font| all.load_font_data(font.to_vec()));
        faces.into_iter().for_each(|face| _ = all.push_face_info(face));
        all
    })
});

struct Fonts;

impl FontResolver for Fonts {
    fn select_font(&self, font: &usvg::Font) -> Option<FontKey> {
        Some(FontKey((font.weight() > 500).into()))
    }

    fn select_fallback(&self, c: char, font: &usvg::Font, used: &[FontKey]) -> Option<FontKey> {
        // A search opens every font, and a text is measured many times.
        static FOUND: LazyLock<Mutex<HashMap<char, Option<FontKey>>>> =
            LazyLock::new(Mutex::default);
        let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
        *found
            .entry(c)
            .or_insert_with(|| SYSTEM.select_fallback(c, font, &used[..used.len().min(1)]))
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let bundled = BUNDLED.get(key.0 as usize).map(|&font| FontData::new(font, 0));
        bundled.or_else(|| SYSTEM.load(key))
    }
}

pub(super) fn parse(svg: &str) -> Result<usvg::Tree, usvg::Error> {
    let resolvers = usvg::Resolvers { font: &Fonts, ..usvg::Resolvers::default() };
    usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers)
}
