//! Named parameters, as a flat RON struct in which every field is optional.

use std::path::Path;

use super::document::{self, quoted};
use super::{FileError, FileKind, Source, built_in};
use crate::model::{Field, Named, Params};

const BUILT_IN: &[(&str, &str)] = built_in!("presets":
    "cooperation-emerges", "no-memory", "no-mutation", "rare-mutation", "too-much-mutation",
    "long-memory", "kin-takes-over", "kin-without-memory", "random-network", "high-temptation",
    "no-temptation", "one-round", "as-published",
);

/// Parameters with a name.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Preset {
    /// What the preset is called.
    pub name: String,
    /// What to watch for.
    pub description: String,
    /// The parameters; those that a file leaves out have their defaults.
    pub params: Params,
}

impl Preset {
    /// The presets that come with coopscope, one for each regime of the paper.
    pub fn built_in() -> Vec<Self> {
        Self::built_in_by_id().map(|(_, preset)| preset).collect()
    }

    pub(crate) fn built_in_by_id() -> impl Iterator<Item = (&'static str, Self)> {
        BUILT_IN.iter().map(|&(id, text)| {
            let preset =
                Source::decode(id, text.as_bytes()).and_then(|source| Self::parse(&source));
            (id, preset.expect("tests read every built-in preset"))
        })
    }

    /// Reads a preset file. One that has no name is called after the file.
    ///
    /// # Errors
    /// If the file cannot be read or is not a valid preset.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let mut preset = Self::parse(&Source::read(path.as_ref())?)?;
        if preset.name.trim().is_empty() {
            preset.name =
                path.as_ref().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        Ok(preset)
    }

    pub(super) fn parse(source: &Source) -> Result<Self, FileError> {
        let record = source.record(
            Some(FileKind::Preset),
            &[&["name", "description"], &Field::keys()[..]].concat(),
        )?;
        let params = record.params(Params::default())?;
        Ok(Self {
            name: record.string("name")?,
            description: record.string("description")?,
            params,
        })
    }

    /// The text of a preset file that gives these values back exactly.
    pub fn to_ron(&self) -> String {
        let name = quoted(&self.name);
        let description = quoted(&self.description);
        let line = |(field, text): (Field, String)| {
            format!("    {}: {},\n", field.key(), document::value(field, &text))
        };
        let params: String = self.params.stored_entries().map(line).collect();
        let format = self.params.format();
        format!(
            "(\n    version: {format},\n    name: {name},\n    description: {description},\n{params})\n"
        )
    }
}
