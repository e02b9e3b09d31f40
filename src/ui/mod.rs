//! The window. Only this folder knows egui.

mod action;
mod app;
mod dialogs;
mod experiments;
mod explorer;
mod help;
mod launch;
mod learn;
mod menu;
mod notices;
mod persistence;
mod plot;
#[cfg(test)]
mod tests;
mod theme;
mod trace;
mod widgets;

pub(crate) use self::launch::open_window;
