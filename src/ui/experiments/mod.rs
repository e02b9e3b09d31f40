//! The Experiments tab: choose many runs, watch their figure fill in, and open any of them.

mod earlier;
mod figures;
mod form;
mod gallery;
mod own_sweep;
mod suggestions;

use std::sync::Arc;
use std::time::Duration;

use egui::{CentralPanel, Frame, Panel, ProgressBar, ScrollArea, Ui};
use indicatif::HumanDuration;

use self::earlier::Earlier;
pub(super) use self::earlier::Unfinished;
use self::form::{Form, Plan};
use self::gallery::{Gallery, Pick};
pub(super) use self::own_sweep::SweepBase;
use super::kit::theme::is_cramped;
use super::kit::widgets::{self, primary};
use super::message::Message;
use crate::sweep::Experiment;
use crate::text::{Reason, counted, grouped};
use crate::workspace::{Autosaver, ExperimentTask, FileAction, Findings};

const RUNS_ELSEWHERE: &str = "Another window or tab seems to be running this experiment. Press the button again to run it here too.";

pub(super) struct Experiments {
    form: Form,
    gallery: Gallery,
    earlier: Earlier,
    /// Whether the gallery is shown, even if there are results to show.
    shows_gallery: bool,
    /// True until the first plan is made. That plan is a default, and not the user's choice.
    is_opening: bool,
    is_asked_to_run: bool,
    /// The experiment whose results are shown.
    task: Option<ExperimentTask>,
    /// Whether the form describes the experiment whose results are shown.
    is_planned: bool,
    exported: Option<Arc<Findings>>,
    error: Option<String>,
    /// Which of the figures is shown.
    figure: usize,
    actions_height: f32,
}

impl Experiments {
    pub(super) fn new() -> Self {
        Self {
            form: Form::new(),
            gallery: Gallery::default(),
            earlier: Earlier::default(),
            shows_gallery: true,
            is_opening: true,
            is_asked_to_run: false,
            task: None,
            is_planned: false,
            exported: None,
            error: None,
            figure: 0,
            actions_height: 0.0,
        }
    }

    pub(super) fn open(&mut self, experiment: Experiment) {
        self.form.add(experiment);
        self.is_opening = false;
    }

    pub(super) fn is_running(&self) -> bool {
        self.task.as_ref().is_some_and(ExperimentTask::is_running)
    }

    /// Stops the runs, and tries once more to save the results that are only in memory.
    pub(super) fn stop_and_save(&mut self, autosaver: &Autosaver) {
        if let Some(task) =
            self.task.as_ref().filter(|it| !it.is_running() && self.unsaved().is_some())
            && let Ok(again) =
                autosaver.run_experiment(task.experiment.clone(), task.findings().results.clone())
        {
            self.task = Some(again);
        }
        self.task.iter().for_each(ExperimentTask::cancel);
    }

    pub(super) fn export(&self) -> Option<FileAction> {
        let task = self.task.as_ref().filter(|it| !it.findings().results.is_empty())?;
        Some(FileAction::Sweep(task.experiment.clone(), task.findings()))
    }

    pub(super) fn note_export(&mut self, findings: Arc<Findings>) {
        self.exported = Some(findings);
    }

    /// An error message if the results on screen are neither stored nor exported.
    pub(super) fn unsaved(&self) -> Option<String> {
        let task = self.task.as_ref()?;
        let findings = task.findings();
        let is_exported = self.exported.as_ref().is_some_and(|it| Arc::ptr_eq(it, &findings));
        let error =
            task.storage_error().filter(|_| !is_exported && !findings.results.is_empty())?;
        Some(format!("The experiment's results cannot be kept, so export them. {error}"))
    }

    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        current: &SweepBase,
        autosaver: &Autosaver,
        messages: &mut Vec<Message>,
    ) {
        let frame = Frame::new().inner_margin(12).fill(ui.visuals().panel_fill);
        let scrolled = |name: &str| ScrollArea::vertical().id_salt(name).auto_shrink(false);
        let is_cramped = is_cramped(ui);
        let plan = self.plan(current, autosaver);
        // The buttons have their own panel, so that they stay visible in a short window.
        let mut actions = |this: &mut Self, ui: &mut Ui| {
            let panel = Panel::bottom("experiment actions").resizable(false).frame(frame);
            let shown = panel.show(ui, |ui| {
                ui.scope(|ui| this.actions(ui, plan.clone(), autosaver, messages)).response
            });
            // The panel uses its height from the last frame. If that has changed, the frame is
            // drawn again, or a click could hit the wrong button.
            let height = shown.inner.rect.height().round();
            if std::mem::replace(&mut this.actions_height, height) != height {
                ui.ctx().request_discard("the experiment's buttons have moved");
            }
        };
        let form = |this: &mut Self, ui: &mut Ui| {
            ui.add_enabled_ui(!this.is_running(), |ui| this.form.ui(ui, current));
        };
        if is_cramped {
            actions(self, ui);
        } else {
            let panel = Panel::left("experiment form").resizable(false).exact_size(310.0);
            panel.frame(Frame::NONE).show(ui, |ui| {
                actions(self, ui);
                let rest = CentralPanel::default().frame(frame);
                rest.show(ui, |ui| scrolled("form").show(ui, |ui| form(self, ui)));
            });
        }
        CentralPanel::default().frame(frame).show(ui, |ui| {
            let height = ui.available_height();
            scrolled("figures").show(ui, |ui| {
                if is_cramped {
                    form(self, ui);
                    ui.separator();
                }
                messages.extend(self.results(ui, height));
            });
        });
    }

    fn plan(&mut self, current: &SweepBase, autosaver: &Autosaver) -> Result<Plan, Reason> {
        let plan = self.form.plan(current);
        if let Ok(Plan { experiment, is_new: true, .. }) = &plan {
            self.follow_plan(experiment, autosaver);
            let is_opening = std::mem::take(&mut self.is_opening);
            self.shows_gallery = is_opening || (self.shows_gallery && !self.is_planned);
        }
        plan
    }

    fn actions(
        &mut self,
        ui: &mut Ui,
        plan: Result<Plan, Reason>,
        autosaver: &Autosaver,
        messages: &mut Vec<Message>,
    ) {
        let is_running = self.is_running();
        for error in self.error.iter().cloned().chain(self.unsaved()) {
            widgets::error(ui, error);
        }
        plan.iter().flat_map(|plan| &plan.warnings).for_each(|it| widgets::warning(ui, it));
        match (self.task.as_ref().filter(|task| task.is_running()), plan) {
            (Some(running), _) => progress(ui, running),
            (None, Err(reason)) => widgets::error(ui, reason),
            (None, Ok(plan)) => self.offer(ui, plan.experiment, autosaver),
        }
        self.is_asked_to_run = false;
        ui.horizontal_wrapped(|ui| {
            if is_running {
                ui.disable();
            }
            let tooltip = "Write the tables and figures, as the command line does";
            if let Some(export) = self.export().filter(|_| !is_running)
                && ui.button("Export…").on_hover_text(tooltip).clicked()
            {
                messages.push(Message::AskForFile(export));
            }
            widgets::scrolling_menu(ui, "Earlier results", |ui| {
                self.earlier.menu(ui, &autosaver.dirs().experiments, messages)
            });
        });
    }

    /// Shows the stored results of `experiment`, if any, unless that would lose unsaved results.
    fn follow_plan(&mut self, experiment: &Arc<Experiment>, autosaver: &Autosaver) {
        self.is_planned = self.task.as_ref().is_some_and(|it| it.experiment == *experiment);
        if !self.is_planned
            && !self.is_running()
            && self.unsaved().is_none()
            && let Some(earlier) = autosaver.recall_experiment(experiment)
        {
            self.show(earlier);
        }
    }

    fn show(&mut self, task: ExperimentTask) {
        self.task = Some(task);
        self.is_planned = true;
        self.figure = 0;
        self.error = None;
    }

    fn offer(&mut self, ui: &mut Ui, experiment: Arc<Experiment>, autosaver: &Autosaver) {
        let findings = self
            .task
            .as_ref()
            .filter(|_| self.is_planned)
            .map(ExperimentTask::findings)
            .unwrap_or_default();
        let done = findings.results.len() as u64;
        let left = experiment.runs() - done;
        let generations = counted(experiment.generations, "generation");
        if left == 0 {
            self.shows_gallery &= !self.is_asked_to_run;
            ui.label(format!("Done: {} of {generations}.", counted(done, "run")));
            return;
        }
        ui.label(format!(
            "{} of {generations} will take {}.",
            counted(left, "run"),
            experiment.estimate(left)
        ));
        let label = match done {
            1.. => "Continue",
            0 if self.unsaved().is_some() => "Discard these results and run",
            0 => "Run experiment",
        };
        // Unsaved results are discarded only by the button that says so.
        if primary(ui, label).clicked() || (self.is_asked_to_run && self.unsaved().is_none()) {
            // A tab that was killed can still seem to be running it, so this only warns.
            if self.error.as_deref() != Some(RUNS_ELSEWHERE)
                && autosaver.dirs().experiments.is_running(&experiment)
            {
                return self.error = Some(RUNS_ELSEWHERE.to_owned());
            }
            self.shows_gallery = false;
            match autosaver.run_experiment(experiment, findings.results.clone()) {
                Ok(task) => self.show(task),
                Err(error) => self.error = Some(format!("The experiment cannot start: {error}")),
            }
            ui.ctx().request_repaint();
        }
    }

    fn results(&mut self, ui: &mut Ui, height: f32) -> Option<Message> {
        let Some(task) = self.task.as_ref().filter(|_| !self.shows_gallery) else {
            match self.gallery.ui(ui, self.form.chosen()) {
                Some(Pick::Choose(index)) => self.form.choose(index),
                Some(Pick::Run) => self.is_asked_to_run = true,
                None => return None,
            }
            ui.ctx().request_repaint();
            return None;
        };
        let back = ui.add_enabled(!task.is_running(), egui::Button::new("‹ All experiments"));
        self.shows_gallery = back.clicked();
        let height = height - back.rect.height() - ui.spacing().item_spacing.y;
        if !self.is_planned {
            widgets::warning(
                ui,
                "These results belong to another experiment, not to the one now chosen.",
            );
        }
        let findings = task.findings();
        let experiment = &task.experiment;
        let run = figures::ui(ui, experiment, &findings, &mut self.figure, height)?;
        let fixation = findings.results.iter().find(|it| it.run == run as u64)?.fixation;
        let generations = fixation.map_or(experiment.generations, |it| it.generation);
        let setup = experiment.run(run as u64);
        self.form.note_opened_run(setup.settings().clone());
        Some(Message::Repeat(setup, generations))
    }
}

fn progress(ui: &mut Ui, running: &ExperimentTask) {
    let counts = [running.findings().results.len() as u64, running.experiment.runs()];
    // A continued experiment counts only the work that was left.
    let share = running.share_done().max(counts[0] as f64 / counts[1] as f64);
    let [done, runs] = counts.map(grouped);
    let left = running
        .time_left()
        .map(|left| format!(", about {} left", HumanDuration(left)))
        .unwrap_or_default();
    ui.label(format!("{done} of {runs} runs{left}"));
    // Cancel is far from the Run button, so that a double click on Run does not cancel.
    ui.horizontal(|ui| {
        widgets::at_right(ui, |ui| {
            let tooltip = "Stop, and keep the runs that have finished";
            if ui.button("Cancel").on_hover_text(tooltip).clicked() {
                running.cancel();
            }
            ui.add(ProgressBar::new(share as f32).desired_height(10.0)).accessible_name("Progress");
        })
    });
    ui.ctx().request_repaint_after(Duration::from_millis(400));
}
