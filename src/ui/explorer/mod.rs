//! One live run and the panels that show and control it.

mod charts;
mod controls;
mod embedded;
mod heuristics;
mod layout;
mod lectern;
mod presentation;
mod session;
mod small_lesson;
mod strategies;
mod tabs;
mod theory;
mod transport;
mod world;

use egui::Context;

use self::charts::descent::Descent;
use self::charts::fixations::Fixations;
use self::heuristics::agent;
use self::heuristics::genes::Genes;
use self::heuristics::slow_motion::SlowMotion;
pub(super) use self::layout::Sidebar;
use self::session::Session;
use self::small_lesson::View;
use self::strategies::event_steps::EventSteps;
use self::theory::TheoryTab;
use self::world::brush::Brush;
use self::world::picture::Picture;
use super::action::Action;
use crate::chart::{Colouring, RunChart};
use crate::files::documents::preset::Preset;
use crate::lesson::{Duel, Step, Target};
use crate::live::{Beginning, Command, ParamChange, Speed};
use crate::model::{GameSettings, ImportedGraph, Key, Network, Settings, Setup, Strategy};
use crate::theory::Approximation;
use crate::timeline::Archive;

/// The tabs of the right-hand panel.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Detail {
    /// Shown only while the controls are not in their usual panel.
    Controls,
    /// Shown for pure strategies, instead of the Genes and Strategies tabs.
    Game,
    /// Shown only in a game of named strategies.
    Theory,
    Genes,
    Strategies,
    Agent,
    Descent,
    /// Shown only if the agents differ in degree.
    Degree,
    /// Shown only if there is an invader.
    Fixation,
    /// Shown only while Step plays one event.
    Event,
    Brush,
    Duel,
}

pub(super) struct Explorer {
    pub(super) session: Session,
    /// The presets that have been loaded, latest last.
    presets: Vec<Preset>,
    /// The preset that this run began with, even if the settings have changed since.
    begun_with: Option<Preset>,
    detail: Detail,
    picture: Picture,
    genes: Genes,
    descent: Descent,
    brush: Brush,
    agent: agent::Choice,
    slow_motion: Option<SlowMotion>,
    event_steps: Option<EventSteps>,
    fixations: Fixations,
    theory: TheoryTab,
    duel: Option<Duel>,
    /// `None` means the world's main chart.
    presented_chart: Option<RunChart>,
    /// Whether a presentation shows the payoffs in place of a chart.
    presents_payoffs: bool,
    /// The settings that a lesson's step is about, which a presentation shows.
    step_keys: Vec<Key>,
    /// Whether this is the world of a lesson.
    pub(super) is_of_lesson: bool,
    /// What a small screen shows beside a lesson's page.
    view: View,
    /// What such a screen shows below the payoffs.
    view_of_result: View,
    /// Whether a lesson is at its last page, where such a screen has the world's toolbar too.
    is_lesson_over: bool,
    colouring: Override<Colouring>,
    speed: Override<Speed>,
}

/// A display setting that a preset has overridden: the user's value, and then the preset's.
struct Override<T>(Option<[T; 2]>);

impl<T: Copy + PartialEq> Override<T> {
    /// The value to use when a preset is loaded: `from_preset` if the preset has one, or else the
    /// user's own value.
    fn next(&mut self, present: T, from_preset: Option<T>) -> T {
        let own = self.0.filter(|[_, imposed]| *imposed == present).map_or(present, |[own, _]| own);
        self.0 = from_preset.map(|imposed| [own, imposed]);
        from_preset.unwrap_or(own)
    }
}

impl Explorer {
    pub(super) fn new(ctx: &Context, setup: Setup) -> Self {
        let mut built_in = Preset::built_in_by_id().map(|(_, preset)| preset);
        let preset = built_in.find(|it| it.settings() == *setup.settings());
        Self {
            session: Session::new(ctx, setup),
            presets: Vec::from_iter(preset.clone()),
            begun_with: preset,
            detail: Detail::Genes,
            picture: Picture::default(),
            genes: Genes::default(),
            descent: Descent::default(),
            brush: Brush::default(),
            agent: agent::Choice::default(),
            slow_motion: None,
            event_steps: None,
            fixations: Fixations::default(),
            theory: TheoryTab::default(),
            duel: None,
            presented_chart: None,
            presents_payoffs: false,
            step_keys: Vec::new(),
            is_of_lesson: false,
            view: View::World,
            view_of_result: View::World,
            is_lesson_over: false,
            colouring: Override(None),
            speed: Override(None),
        }
    }

    /// The preset that matches the current settings, ignoring the seed.
    pub(super) fn preset(&self) -> Option<&Preset> {
        let setup = self.session.setup().ok()?;
        self.presets.iter().rfind(|preset| preset.gives(&setup))
    }

    pub(super) fn load(&mut self, preset: Preset) {
        self.load_and(preset, Command::Play);
    }

    /// Loads `preset` paused at generation 0, and then sends `start`. Returns whether the preset
    /// could be started.
    pub(super) fn load_and(&mut self, preset: Preset, start: Command) -> bool {
        let session = &mut self.session;
        let is_started = session.restart_paused(preset.setup().map_err(session::in_words));
        if is_started {
            let speed = self.speed.next(session.speed, preset.display.speed.map(Speed::PerSecond));
            session.colouring = self.colouring.next(session.colouring, preset.display.colouring);
            session.follow_families_from(preset.display.families_from);
            session.send(Command::SetSpeed(speed));
            session.send(start);
            self.begun_with = Some(preset.clone());
            self.adopt(preset);
        }
        is_started
    }

    /// Restarts with `game`, or else with the paper's agents. Returns whether it restarted.
    pub(super) fn choose_game(&mut self, game: Option<GameSettings>) -> bool {
        let session = &mut self.session;
        let is_started = session.choose_game(game);
        if is_started {
            let speed = self.speed.next(session.speed, None);
            session.colouring = self.colouring.next(session.colouring, None);
            session.send(Command::SetSpeed(speed));
            self.begun_with = None;
        }
        is_started
    }

    /// Starts again on `graph`, with the other settings as they are.
    pub(super) fn import(&mut self, graph: ImportedGraph) {
        let params = self.session.params.on(Network::Imported);
        self.session.as_grid = false;
        self.picture.show_all();
        let game = self.session.game.clone();
        let preset = Preset { params, game, graph: Some(graph), ..Preset::default() };
        if self.load_and(preset, Command::Play) {
            self.session.send(Command::Began(Beginning::FromOwnSettings));
        }
    }

    /// Shows the name of `preset` for the current settings, if they match it.
    pub(super) fn adopt(&mut self, preset: Preset) {
        if preset.settings() == self.session.settings() && !preset.name.is_empty() {
            self.remember(preset);
        }
    }

    fn remember(&mut self, preset: Preset) {
        self.presets.retain(|earlier| earlier.name != preset.name);
        self.presets.push(preset);
    }

    /// Goes on with a saved run, which began with `preset` if that is known.
    pub(super) fn open(
        &mut self,
        archive: Box<Archive>,
        settings: Option<Settings>,
        preset: Option<Preset>,
    ) {
        self.begun_with.clone_from(&preset);
        preset.into_iter().for_each(|preset| self.remember(preset));
        self.session.send(Command::Open(archive));
        if let Some(settings) = settings {
            self.session.send(Command::Change(ParamChange::all(settings)));
        }
    }

    /// Plays a run of an experiment again, to its end.
    pub(super) fn repeat(&mut self, setup: Setup, generations: u64) {
        if self.session.restart_paused(Ok(setup)) {
            self.begun_with = None;
            self.session.send(Command::FastForward(generations));
        }
    }

    #[cfg(test)]
    pub(super) fn show_span(&mut self, span: crate::chart::Span) {
        self.session.focus.span = span;
    }

    #[cfg(test)]
    pub(super) fn pick(&mut self, agent: Option<usize>) {
        self.session.focus.agent = agent;
    }

    /// Shows the world of a lesson's step. `families_since` is the generation that the step follows
    /// families from, if it follows them.
    pub(super) fn show_lesson_world(&mut self, archive: Archive, families_since: Option<u64>) {
        self.session.start_over_for_lesson(archive, families_since);
    }

    /// Sets up the views for a lesson's last page, where the world may be changed freely.
    pub(super) fn show_end_of_lesson(&mut self) {
        self.session.point_at(None);
        (self.view, self.is_lesson_over) = (View::World, true);
    }

    /// Sets up the views for the last of `steps`, which are a lesson's steps so far.
    pub(super) fn show_step(&mut self, steps: &[Step]) {
        let Some(step) = steps.last() else { return };
        self.session.colouring = step.colour_by;
        self.session.highlight = None;
        self.session.as_grid = false;
        self.session.point_at(step.point_at);
        self.step_keys = lectern::settings_of(steps);
        (self.view, self.view_of_result) = (View::of(step), View::of_result(step));
        self.is_lesson_over = false;
        self.presents_payoffs = false;
        // The opponent from an earlier step stays available for the "Things to try" page.
        if let Some(strategy) = steps.iter().rev().find_map(|step| step.duel) {
            self.duel = Some(Duel::against(strategy, *step.setup.params()));
        }
        self.slow_motion = None;
        self.event_steps = None;
        self.brush.is_on = false;
        self.presets.clear();
        self.begun_with = None;
        self.picture.show_all();
        self.session.focus.agent = step.inspect;
        self.session.approximation = Approximation::default();
        self.theory = TheoryTab::default();
        if let Some(Target::Theory(picture)) = step.point_at {
            self.theory.picture = Some(picture);
        }
        self.presented_chart = match step.point_at {
            Some(Target::Genes) => Some(RunChart::GenesOverTime),
            Some(Target::Descent) => Some(RunChart::Descent),
            _ => None,
        };
        self.detail = match step.point_at {
            _ if step.duel.is_some() => Detail::Duel,
            Some(Target::Control(_) | Target::Knob(_)) => Detail::Controls,
            Some(Target::Fixation) => Detail::Fixation,
            Some(Target::Game) if step.setup.game().is_some() || !step.setup.params().is_pure() => {
                Detail::Controls
            }
            Some(Target::Descent) => Detail::Descent,
            Some(Target::Theory(_) | Target::RestPoints) => Detail::Theory,
            Some(Target::Strategies) => Detail::Strategies,
            // The Theory and Fixation tabs could give the answer to a question away.
            _ if step.setup.game().is_some() => Detail::Strategies,
            _ => Detail::Genes,
        };
    }

    pub(super) fn perform(&mut self, action: Action) {
        let session = &mut self.session;
        match action {
            Action::PlayPause => {
                let command = if session.is_playing() { Command::Pause } else { Command::Play };
                session.send(Command::NoteUse);
                session.send(command);
            }
            Action::Step => self.step(),
            Action::StepBack => self.step_back(),
            Action::Restart => session.restart_from_controls(session.params.seed),
            Action::NewSeed => {
                // The seed is short enough to read out to a class.
                session.restart_from_controls(rand::random_range(2..1_000_000));
            }
            Action::Grid => session.as_grid ^= true,
            Action::TakeBack => {
                self.begun_with = None;
                session.send(Command::TakeBack);
            }
            Action::Faster => transport::change_speed(session, 1),
            Action::Slower => transport::change_speed(session, -1),
            Action::SlowMotion => self.switch_slow_motion(),
            Action::Paint => {
                self.brush.is_on ^= true;
                self.detail = if self.brush.is_on { Detail::Brush } else { Detail::Genes };
            }
            Action::FollowFamilies if session.colouring == Colouring::Ancestor => {
                session.colouring = Colouring::Class;
            }
            Action::FollowFamilies => session.follow_families(),
            Action::UndoStroke => session.send(Command::UndoStroke),
            Action::Pin => session.send(Command::Pin),
            Action::Duel if session.game.is_some() => {
                session.error = Some("You can play yourself only in the paper's world.".to_owned());
            }
            Action::Duel => {
                self.duel.get_or_insert_with(|| Duel::against(Strategy::TitForTat, session.params));
                (self.detail, self.view) = (Detail::Duel, View::Detail);
            }
            Action::ZoomIn => self.picture.zoom_by(1.5),
            Action::ZoomOut => self.picture.zoom_by(1.0 / 1.5),
            Action::WholeWorld => self.picture.show_all(),
            // `App` handles these actions, because they concern the whole window.
            Action::Open
            | Action::ImportNetwork
            | Action::SaveRun
            | Action::SavePreset
            | Action::Presets
            | Action::CopyCommand
            | Action::CopyLink
            | Action::CopyMoment
            | Action::Present
            | Action::SwitchText
            | Action::Letters
            | Action::SwitchTheme
            | Action::Explore
            | Action::Experiments
            | Action::Learn
            | Action::Tournament
            | Action::Help
            | Action::Quit => {}
        }
    }
}
