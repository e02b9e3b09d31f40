//! The window. Only this folder knows egui.

mod action;
mod app;
mod dialogs;
mod experiments;
mod explorer;
mod kit;
mod launch;
mod learn;
mod message;
mod shell;
#[cfg(test)]
mod tests;

pub(crate) use self::launch::open_window;
