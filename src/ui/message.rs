//! The requests that widgets make while they are drawn. Only `App` acts on them, after the frame.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Ui;

use super::action::Action;
use super::shell::help::Page;
use crate::files::documents::preset::Preset;
use crate::files::user_data::autosave::Slot;
use crate::files::user_data::settings::Theme;
use crate::lesson::Gradebook;
use crate::model::{GameSettings, KeptAgent, NamedPlayer, Network, Setup};
use crate::workspace::{FileAction, Opened, Subject};

pub(super) enum Message {
    Do(Action),
    Open(Opened),
    OpenPath(PathBuf),
    /// Opens files that were dropped on the window together.
    OpenPaths(Vec<PathBuf>),
    #[cfg_attr(
        not(any(target_family = "wasm", test)),
        expect(dead_code, reason = "only a page has an address")
    )]
    OpenLink(String),

    ShowError(String),
    Resume(Slot),
    /// Restarts the explorer on screen with this game, or else with the paper's agents.
    ChooseGame(Option<GameSettings>),
    AskForGame(GameFile),
    /// Plays a run of an experiment again, for this many generations.
    Repeat(Setup, u64),
    /// Accepts or declines what the banner offers.
    AnswerOffer {
        is_accepted: bool,
    },
    /// Grades this gradebook's class again, however long it takes.
    GradeEveryStep(Arc<Gradebook>),
    SetTheme(Theme),
    ShowHelp(Page),
    AskForFile(FileAction),
    Browse(FileAction, PathBuf),
    UseFile(FileAction, PathBuf, Subject),
    /// Asks for a name, under which this agent goes on the shelf.
    Keep(KeptAgent),
    /// Puts a player on the shelf. The second is what that player was before it was edited.
    StorePlayer(NamedPlayer, Option<NamedPlayer>),
    DeletePlayer(PathBuf),
    RereadPresets,
    SavePreset(Preset, PathBuf),
    DeletePreset(PathBuf),
    TryClosingAgain,
    CloseAnyway,
    StayOpen,
}

impl Message {
    /// Loads a listed preset. One with an imported network has yet to be read in full from `file`.
    pub(super) fn load(preset: &Preset, file: Option<&Path>) -> Self {
        match file.filter(|_| preset.params.network == Network::Imported) {
            Some(file) => Self::OpenPath(file.to_owned()),
            None => Self::Open(Opened::Preset(preset.clone())),
        }
    }
}

impl From<Action> for Message {
    fn from(action: Action) -> Self {
        Self::Do(action)
    }
}

/// The ways in which a game enters or leaves the window.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum GameFile {
    Open,
    Paste,
    Save,
}

impl GameFile {
    pub(super) fn button(self, ui: &mut Ui, messages: &mut Vec<Message>) {
        let (label, tooltip) = match self {
            Self::Open => ("Open a game…", "Restart with a game file, or a table of payoffs"),
            Self::Paste => ("Paste a table…", "Restart with payoffs copied from a spreadsheet"),
            Self::Save => ("Save the game…", "Write the strategies, payoffs and knobs to a file"),
        };
        if ui.button(label).on_hover_text(tooltip).clicked() {
            messages.push(Message::AskForGame(self));
        }
    }
}
