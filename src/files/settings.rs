//! What the window remembers from one start to the next.

use strum::VariantArray;

use super::document::Node;
use super::{FileError, Source};
use crate::model::{Named, text};

#[derive(Clone, Copy, Debug, PartialEq, VariantArray)]
pub(crate) enum Theme {
    System,
    Light,
    Dark,
}

impl Named for Theme {
    const ALL: &'static [Self] = Self::VARIANTS;

    fn key(self) -> &'static str {
        match self {
            Self::System => "system",
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::System => "As the system",
            Self::Light => "Light",
            Self::Dark => "Dark",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub(crate) theme: Theme,
    pub(crate) size: [u16; 2],
    pub(crate) zoom_percent: u16,
    pub(crate) letters: bool,
    pub(crate) offer_lesson: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: Theme::System,
            size: [1360, 860],
            zoom_percent: 100,
            letters: false,
            offer_lesson: true,
        }
    }
}

impl Settings {
    pub(super) fn parse(source: &Source) -> Result<Self, FileError> {
        let record = source.record(
            None,
            &["theme", "width", "height", "zoom_percent", "letters", "offer_lesson"],
        )?;
        let default = Self::default();
        let number = |key: &str, default: u16| {
            Ok::<_, FileError>(
                record
                    .optional(key, |node| node.whole(1..=65_535))?
                    .map_or(default, |number| number as u16),
            )
        };
        let switch = |key: &str, default: bool| {
            Ok::<_, FileError>(
                record.optional(key, |node: Node<'_>| node.read(text::switch))?.unwrap_or(default),
            )
        };
        Ok(Self {
            theme: record
                .optional("theme", |node| node.read(Theme::parse))?
                .unwrap_or(default.theme),
            size: [number("width", default.size[0])?, number("height", default.size[1])?],
            zoom_percent: record
                .optional("zoom_percent", |node| node.whole(20..=500))?
                .map_or(default.zoom_percent, |zoom| zoom as u16),
            letters: switch("letters", default.letters)?,
            offer_lesson: switch("offer_lesson", default.offer_lesson)?,
        })
    }

    pub(super) fn to_ron(self) -> String {
        let Self { theme, size: [width, height], zoom_percent, letters, offer_lesson } = self;
        let theme = theme.key();
        format!(
            "(version: 1, theme: {theme}, width: {width}, height: {height}, zoom_percent: \
             {zoom_percent}, letters: {letters}, offer_lesson: {offer_lesson})\n"
        )
    }
}
