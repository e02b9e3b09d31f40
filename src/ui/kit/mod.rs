//! The theme, widgets and plots that all panels use.

pub(super) mod elements;
pub(super) mod finger;
pub(super) mod knob;
pub(super) mod likeness;
pub(super) mod plot;
pub(super) mod splitter;
pub(super) mod texture;
pub(super) mod theme;
pub(super) mod widgets;
