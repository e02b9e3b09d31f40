//! The Experiments tab: choose many runs, watch their figure fill in, and open any of them.

mod figures;
mod form;

use std::sync::Arc;
use std::time::Duration;

use egui::{CentralPanel, Frame, Panel, ProgressBar, ScrollArea, Ui};
use indicatif::HumanDuration;

use self::form::Form;
use super::theme::is_cramped;
use super::widgets::{self, primary};
use crate::model::Params;
use crate::model::text::{counted, grouped};
use crate::sweep::{Background, Experiment, Findings};

pub(super) enum Request {
    Export(Arc<Experiment>, Arc<Findings>),
    /// A run, and how many generations it lasts.
    Explore(Params, u64),
}

pub(super) struct Experiments {
    form: Form,
    started: Option<Background>,
    error: Option<String>,
    /// Which of the figures is shown.
    figure: usize,
}

impl Experiments {
    pub(super) fn new() -> Self {
        Self { form: Form::new(), started: None, error: None, figure: 0 }
    }

    pub(super) fn open(&mut self, experiment: Experiment) {
        self.form.add(experiment);
    }

    /// `current` is the explorer's setting, which the user's own sweep goes around.
    pub(super) fn ui(&mut self, ui: &mut Ui, current: &Params) -> Option<Request> {
        let frame = Frame::new().inner_margin(12).fill(ui.visuals().panel_fill);
        let scrolled = |name: &str| ScrollArea::vertical().id_salt(name).auto_shrink(false);
        let mut request = None;
        let is_cramped = is_cramped(ui);
        if !is_cramped {
            let panel =
                Panel::left("experiment form").resizable(false).exact_size(310.0).frame(frame);
            panel.show(ui, |ui| {
                scrolled("form").show(ui, |ui| request = self.controls(ui, current))
            });
        }
        CentralPanel::default().frame(frame).show(ui, |ui| {
            let height = ui.available_height();
            scrolled("figures").show(ui, |ui| {
                if is_cramped {
                    request = self.controls(ui, current);
                    ui.separator();
                }
                request = self.results(ui, height).or(request.take());
            });
        });
        request
    }

    fn controls(&mut self, ui: &mut Ui, current: &Params) -> Option<Request> {
        let running = self.started.as_ref().filter(|started| started.is_running());
        let planned = ui.add_enabled_ui(running.is_none(), |ui| self.form.ui(ui, current)).inner;
        ui.separator();
        match (running, planned) {
            (Some(running), _) => progress(ui, running),
            (None, Err(reason)) => widgets::error(ui, reason),
            (None, Ok(experiment)) => self.offer(ui, experiment),
        }
        if let Some(reason) = &self.error {
            widgets::error(ui, reason);
        }
        let started = self
            .started
            .as_ref()
            .filter(|started| !started.is_running() && !started.findings().results.is_empty())?;
        let export = ui
            .button("Export…")
            .on_hover_text("Write the tables and figures, as the command line does");
        export.clicked().then(|| Request::Export(started.experiment.clone(), started.findings()))
    }

    fn offer(&mut self, ui: &mut Ui, experiment: Experiment) {
        let findings = self.started.as_ref().map(Background::findings).unwrap_or_default();
        let done = findings.results.len() as u64;
        let runs = experiment.runs();
        let is_same =
            self.started.as_ref().is_some_and(|started| *started.experiment == experiment);
        let continues = is_same && (1..runs).contains(&done);
        let left = if continues { runs - done } else { runs };
        let generations = counted(experiment.generations, "generation");
        let duration = experiment.estimate(left);
        ui.label(format!("{} of {generations} will take {duration}.", counted(left, "run")));
        if primary(ui, if continues { "Continue" } else { "Run experiment" }).clicked() {
            let finished = if continues { findings.results.clone() } else { Vec::new() };
            let started = Background::start(experiment, finished);
            self.error = started.as_ref().err().map(|error| format!("It cannot start: {error}"));
            self.started = started.ok().or(self.started.take());
            self.figure = 0;
        }
        if done > 0 {
            widgets::note(
                ui,
                "Export results to keep them: another experiment, or closing, discards them.",
            );
        }
    }

    fn results(&mut self, ui: &mut Ui, height: f32) -> Option<Request> {
        let Some(started) = &self.started else {
            ui.add_space(0.35 * height);
            ui.vertical_centered(|ui| {
                ui.heading("One run is an anecdote");
                ui.weak(
                    "Choose an experiment and run it. Its figure fills in here as the runs finish.",
                );
            });
            return None;
        };
        let findings = started.findings();
        let experiment = &started.experiment;
        let run = figures::ui(ui, experiment, &findings, &mut self.figure, height)?;
        Some(Request::Explore(experiment.run(run as u64), experiment.generations))
    }
}

fn progress(ui: &mut Ui, running: &Background) {
    let [done, runs] =
        [running.findings().results.len() as u64, running.experiment.runs()].map(grouped);
    let left = running
        .time_left()
        .map(|left| format!(", about {} left", HumanDuration(left)))
        .unwrap_or_default();
    ui.label(format!("{done} of {runs} runs{left}"));
    ui.add(ProgressBar::new(running.share_done() as f32).desired_height(10.0))
        .accessible_name("Progress");
    if ui.button("Cancel").on_hover_text("Stop, and keep the runs that have finished").clicked() {
        running.cancel();
    }
    ui.ctx().request_repaint_after(Duration::from_millis(400));
}
