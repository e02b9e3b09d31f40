//! Everything that has a menu entry, a button or a shortcut, with its words.

use egui::{Button, Context, Key, KeyboardShortcut, Modifiers, Response, Ui};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    PlayPause,
    Step,
    StepBack,
    Restart,
    NewSeed,
    Faster,
    Slower,
    SlowMotion,
    Paint,
    UndoStroke,
    Pin,
    Duel,
    ZoomIn,
    ZoomOut,
    WholeWorld,
    Open,
    SaveRun,
    SavePreset,
    Presets,
    CopyCommand,
    Present,
    Letters,
    SwitchTheme,
    Explore,
    Experiments,
    Learn,
    Help,
    Quit,
}

struct Entry {
    action: Action,
    label: &'static str,
    tooltip: &'static str,
    shortcut: KeyboardShortcut,
}

const fn entry(
    action: Action,
    modifiers: Modifiers,
    key: Key,
    label: &'static str,
    tooltip: &'static str,
) -> Entry {
    Entry { action, label, tooltip, shortcut: KeyboardShortcut::new(modifiers, key) }
}

const BARE: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;

/// In the order of the variants.
#[rustfmt::skip]
const ENTRIES: [Entry; 28] = [
    entry(Action::PlayPause, BARE, Key::Space, "Play or pause", "Let evolution run, or hold it"),
    entry(Action::Step, BARE, Key::ArrowRight, "Step", "Go on by one generation"),
    entry(Action::StepBack, BARE, Key::ArrowLeft, "Back", "Go back by one generation"),
    entry(Action::Restart, BARE, Key::R, "Restart", "Start again with the same seed and the present settings"),
    entry(Action::NewSeed, BARE, Key::N, "New seed", "Start again with different luck"),
    entry(Action::Faster, BARE, Key::ArrowUp, "Faster", "Play more generations a second"),
    entry(Action::Slower, BARE, Key::ArrowDown, "Slower", "Play fewer generations a second"),
    entry(Action::SlowMotion, BARE, Key::M, "Slow motion", "Pause, and watch this generation round by round"),
    entry(Action::Paint, BARE, Key::B, "Paint", "Drag over the lattice to replace agents"),
    entry(Action::UndoStroke, COMMAND, Key::Z, "Undo stroke", "Go back to where the last stroke began, and take it away"),
    entry(Action::Pin, BARE, Key::P, "Pin curve", "Keep this run on the chart, to compare with the next"),
    entry(Action::Duel, BARE, Key::G, "Play it yourself", "Play the prisoner's dilemma against a strategy"),
    entry(Action::ZoomIn, BARE, Key::I, "Zoom in", "Look closer at the lattice"),
    entry(Action::ZoomOut, BARE, Key::O, "Zoom out", "See more of the lattice"),
    entry(Action::WholeWorld, BARE, Key::W, "Whole world", "Zoom out to see every agent"),
    entry(Action::Open, COMMAND, Key::O, "Open…", "Open a run, preset, lesson or experiment"),
    entry(Action::SaveRun, COMMAND, Key::S, "Save run…", "Save the run with its whole past, to go on later"),
    entry(Action::SavePreset, COMMAND, Key::D, "Save as preset…", "Keep the present settings under a name"),
    entry(Action::Presets, COMMAND, Key::P, "Your presets…", "Load, delete, import and export your presets"),
    entry(Action::CopyCommand, COMMAND, Key::K, "Copy as command", "Copy the command line for the present settings"),
    entry(Action::Present, BARE, Key::F5, "Presentation", "Show only the lattice and one chart, in large type"),
    entry(Action::Letters, BARE, Key::L, "Letters on cells", "Mark each class with a letter as well as a colour"),
    entry(Action::SwitchTheme, BARE, Key::T, "Switch theme", "Change between light and dark"),
    entry(Action::Explore, COMMAND, Key::Num1, "Explore", "Watch and change one run"),
    entry(Action::Experiments, COMMAND, Key::Num2, "Experiments", "Compare many runs"),
    entry(Action::Learn, COMMAND, Key::Num3, "Learn", "Follow a lesson"),
    entry(Action::Help, BARE, Key::F1, "Help", "How the model works, a glossary and the shortcuts"),
    entry(Action::Quit, COMMAND, Key::Q, "Quit", "Close the window; the run is kept for next time"),
];

impl Action {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        ENTRIES.iter().map(|entry| entry.action)
    }

    pub(super) fn label(self) -> &'static str {
        ENTRIES[self as usize].label
    }

    pub(super) fn tooltip(self) -> &'static str {
        ENTRIES[self as usize].tooltip
    }

    pub(super) fn keys(self, ctx: &Context) -> String {
        ctx.format_shortcut(&ENTRIES[self as usize].shortcut)
    }

    /// Adds `button`, with this action's tooltip, and asks for the action if it is clicked.
    pub(super) fn on(self, ui: &mut Ui, button: Button<'_>, asked: &mut Vec<Self>) -> Response {
        let response =
            ui.add(button).on_hover_text(format!("{} ({})", self.tooltip(), self.keys(ui.ctx())));
        if response.clicked() {
            asked.push(self);
        }
        response
    }

    pub(super) fn button(self, ui: &mut Ui, asked: &mut Vec<Self>) -> Response {
        self.on(ui, Button::new(self.label()), asked)
    }

    pub(super) fn toggle(self, ui: &mut Ui, is_on: bool, asked: &mut Vec<Self>) -> Response {
        self.on(ui, Button::new(self.label()).selected(is_on), asked)
    }

    pub(super) fn menu_entry(self, ui: &mut Ui, asked: &mut Vec<Self>) -> Response {
        self.on(ui, Button::new(self.label()).shortcut_text(self.keys(ui.ctx())), asked)
    }

    /// The actions whose keys were pressed. A focused control keeps the
    /// space bar and the arrows.
    pub(super) fn pressed(ctx: &Context) -> Vec<Self> {
        // A text field has its own use for these two, and for every key without Ctrl.
        let is_typing = ctx.text_edit_focused();
        let is_free = |entry: &&Entry| {
            !is_typing
                || (entry.shortcut.modifiers == COMMAND
                    && ![Self::UndoStroke, Self::CopyCommand].contains(&entry.action))
        };
        let has_focus = ctx.memory(|memory| memory.focused().is_some());
        let action = |event: &egui::Event| {
            let &egui::Event::Key { key, modifiers, pressed: true, .. } = event else {
                return None;
            };
            let is_taken = has_focus
                && matches!(
                    key,
                    Key::Space | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown
                );
            let fits = |entry: &&Entry| {
                entry.shortcut.logical_key == key
                    && modifiers.matches_logically(entry.shortcut.modifiers)
            };
            ENTRIES
                .iter()
                .find(fits)
                .filter(is_free)
                .filter(|_| !is_taken)
                .map(|entry| entry.action)
        };
        ctx.input(|input| input.events.iter().filter_map(action).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_action_has_its_own_entry_label_and_shortcut() {
        for (index, entry) in ENTRIES.iter().enumerate() {
            assert_eq!(entry.action as usize, index);
            let clash = ENTRIES[..index]
                .iter()
                .find(|other| other.shortcut == entry.shortcut || other.label == entry.label);
            assert!(clash.is_none(), "{}", entry.label);
        }
    }
}
