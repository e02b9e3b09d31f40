//! Leads through a lesson: set up, predict, run, explain.
//!
//! The student may do anything to the world on screen. So each step's world comes from
//! [`StepRuns`], and a step is done only once the world on screen has reached the end of exactly
//! that run.

use egui::Context;

use crate::chart::Colouring;
use crate::files::documents::hand_in;
use crate::lesson::{
    Answer, Exercise, HandIn, Lesson, Progress, Reply, Step, StepRuns, Student, Target,
};
use crate::live::{Command, Speed};
use crate::model::Settings;
use crate::platform::SystemTime;
use crate::ui::explorer::Explorer;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Phase {
    /// The step's world is still being worked out.
    Loading,
    Predicting,
    Running,
    Explaining,
    /// The lesson is on its last page, where the student may change the world freely.
    Exploring,
}

pub(super) struct LessonPlayer {
    pub(super) lesson: Lesson,
    pub(super) progress: Progress,
    pub(super) student: Student,
    /// The lesson's steps with the student's seed and their attempts at tasks.
    steps: Vec<Step>,
    ctx: Context,
    pub(super) runs: StepRuns,
    pub(super) phase: Phase,
    /// Whether the world on screen is no longer the one that the page speaks of.
    pub(super) is_world_changed: bool,
    /// Whether the student has tried to run the step without a prediction.
    pub(super) lacks_prediction: bool,
    pub(super) scroll_to_end: bool,
    /// Why the student's attempt at a task was not run.
    pub(super) refusal: Option<String>,
    /// Whether to run the step as soon as its world is there.
    runs_when_loaded: bool,
    pub(super) is_presented: bool,
    /// Whether a presentation shows the step's text in place of its explanation.
    pub(super) shows_text: bool,
    /// Whether the student has asked for the box with the name, on a page that has none.
    pub(super) shows_name: bool,
    /// Whether the page asks the student to confirm a restart.
    pub(super) is_asked_to_restart: bool,
}

/// What a student has done in a lesson's first step before they had a name.
pub(super) struct FirstStep {
    choice: Option<usize>,
    is_running: bool,
}

fn plan(ctx: &Context, lesson: &Lesson, progress: &Progress) -> (Vec<Step>, StepRuns) {
    // Attempts are checked when they are made and when they are read, so this cannot fail.
    let steps = lesson.steps_for(progress).unwrap_or_else(|_| lesson.steps.clone());
    let ctx = ctx.clone();
    let runs = StepRuns::new(&steps, move || ctx.request_repaint());
    (steps, runs)
}

impl LessonPlayer {
    pub(super) fn new(ctx: &Context, lesson: Lesson, progress: Progress, student: Student) -> Self {
        let (steps, runs) = plan(ctx, &lesson, &progress);
        Self {
            steps,
            runs,
            student,
            ctx: ctx.clone(),
            refusal: None,
            runs_when_loaded: false,
            is_presented: false,
            shows_text: false,
            shows_name: false,
            is_asked_to_restart: false,
            lesson,
            progress,
            phase: Phase::Loading,
            is_world_changed: false,
            lacks_prediction: false,
            scroll_to_end: false,
        }
    }

    /// The index of the step whose world is shown. The "Things to try" page uses the last step's.
    fn index(&self) -> usize {
        self.progress.page.min(self.lesson.steps.len() - 1)
    }

    pub(super) fn step(&self) -> &Step {
        &self.steps[self.index()]
    }

    /// The settings of the step before this one, or at the first step its own.
    pub(super) fn settings_before(&self) -> &Settings {
        self.steps[self.index().saturating_sub(1)].setup.settings()
    }

    pub(super) fn answer(&self) -> &Answer {
        &self.progress.answers[self.index()]
    }

    pub(super) fn is_on_last_page(&self) -> bool {
        self.progress.page == self.lesson.steps.len()
    }

    pub(super) fn is_ready_to_run(&self) -> bool {
        self.step().question.is_none() || self.answer().choice.is_some()
    }

    pub(super) fn turn_to(&mut self, page: usize, explorer: &mut Explorer) {
        self.progress.page = page;
        (self.shows_text, self.is_asked_to_restart, self.refusal) = (false, false, None);
        if self.is_on_last_page() {
            self.phase = Phase::Exploring;
            explorer.show_end_of_lesson();
        } else {
            self.phase = Phase::Loading;
            self.poll(explorer);
        }
    }

    /// Asks the step's question again, at the start of its run.
    pub(super) fn repeat_step(&mut self, explorer: &mut Explorer) {
        // Once its explanation has been seen, an exercise keeps its reply.
        let answer = &mut self.progress.answers[self.progress.page];
        (answer.choice, answer.is_done) = (None, false);
        self.turn_to(self.progress.page, explorer);
    }

    pub(super) fn restart_lesson(&mut self, explorer: &mut Explorer) {
        self.progress.answers.fill(Answer::default());
        self.progress.seed = self.student.seed();
        self.plan_again();
        self.turn_to(0, explorer);
    }

    pub(super) fn nameless_first_step(&self) -> Option<FirstStep> {
        let is_running = self.phase == Phase::Running && self.step().task().is_none();
        (self.progress.page == 0 && self.student.name.is_empty())
            .then(|| FirstStep { choice: self.answer().choice, is_running })
    }

    /// Goes on from `first_step`, unless this student has begun the lesson before.
    pub(super) fn take_over(&mut self, first_step: FirstStep, explorer: &mut Explorer) {
        if !self.progress.has_begun() {
            self.progress.answers[0].choice = first_step.choice;
            self.runs_when_loaded = first_step.is_running;
            self.turn_to(0, explorer);
        }
    }

    fn plan_again(&mut self) {
        if self.lesson.steps_for(&self.progress).is_ok_and(|steps| steps != self.steps) {
            (self.steps, self.runs) = plan(&self.ctx, &self.lesson, &self.progress);
        }
    }

    /// Runs a task with the settings that the controls show or, if it `shows_solution`, with its own.
    pub(super) fn attempt(&mut self, explorer: &mut Explorer, shows_solution: bool) {
        let (index, mut tried) = (self.index(), self.progress.clone());
        let (step, answer) = (&self.lesson.steps[index], &mut tried.answers[index]);
        let Some(task) = step.task() else { return };
        let changes = if shows_solution {
            Ok(Vec::new())
        } else {
            task.changes(step.setup.settings(), &explorer.session.settings())
        };
        answer.reply = if shows_solution || answer.reply == Reply::Shown {
            Reply::Shown
        } else {
            Reply::Given
        };
        let checked = changes
            .map(|changes| answer.changes = changes)
            .and_then(|()| self.lesson.steps_for(&tried));
        if let Err(reason) = checked {
            return self.refusal = Some(reason);
        }
        self.progress = tried;
        self.plan_again();
        self.runs_when_loaded = true;
        self.turn_to(index, explorer);
    }

    /// Whether the step has run, and waits for a number or for sentences.
    pub(super) fn is_asking(&self) -> bool {
        let asks =
            matches!(self.step().exercise, Some(Exercise::Number(_) | Exercise::Sentences(_)));
        asks && self.phase == Phase::Explaining && self.answer().reply == Reply::Open
    }

    /// What the student hands in. `None` while some of their runs are still being worked out.
    pub(super) fn work(&self) -> Option<HandIn> {
        let hash = |(index, answer): (usize, &Answer)| match answer.is_done {
            true => self.runs.results.get(index).map(|it| Some(it.state_hash())),
            false => Some(None),
        };
        Some(HandIn {
            student: self.student.name.clone(),
            time: hand_in::time_in_words(SystemTime::now()),
            progress: self.progress.clone(),
            hashes: self.progress.answers.iter().enumerate().map(hash).collect::<Option<_>>()?,
        })
    }

    pub(super) fn poll(&mut self, explorer: &mut Explorer) {
        self.runs.poll(self.index() + 1);
        match self.phase {
            Phase::Loading => self.show_step(explorer),
            Phase::Predicting | Phase::Running | Phase::Explaining => self.watch(explorer),
            Phase::Exploring => {}
        }
        explorer.session.hides_theory = self.hides_theory();
        explorer.session.is_in_task =
            self.phase == Phase::Predicting && self.step().task().is_some();
        let is_at_end = self.index() + 1 == self.lesson.steps.len() && self.answer().is_done;
        self.progress.is_finished |= is_at_end && self.phase != Phase::Loading && !self.is_asking();
    }

    /// Shows the current step and its world. Does nothing while that world is still being computed.
    fn show_step(&mut self, explorer: &mut Explorer) {
        let index = self.index();
        let is_done = self.answer().is_done || self.is_on_last_page();
        let known = if is_done { &self.runs.ends } else { &self.runs.starts };
        if index >= known.len() {
            return;
        }
        self.phase = if is_done { Phase::Explaining } else { Phase::Predicting };
        self.lacks_prediction = false;
        explorer.show_step(&self.steps[..=index]);
        self.put_world_back(explorer);
        if self.is_on_last_page() {
            self.turn_to(self.progress.page, explorer);
        } else if std::mem::take(&mut self.runs_when_loaded) {
            self.run(explorer);
        } else if !is_done
            && self.step().run == 0
            && self.step().question.is_none()
            && self.step().task().is_none()
        {
            self.phase = Phase::Running;
        }
    }

    /// Shows the end of the step's run if it is being explained, and otherwise its start.
    pub(super) fn put_world_back(&mut self, explorer: &mut Explorer) {
        let known =
            if self.phase == Phase::Explaining { &self.runs.ends } else { &self.runs.starts };
        explorer.show_lesson_world(known[self.index()].clone(), self.families_since());
        self.is_world_changed = false;
    }

    /// The generation that this step follows families from, if it does. Consecutive steps that
    /// follow families through one run all start from the same generation.
    fn families_since(&self) -> Option<u64> {
        let steps = &self.steps;
        let follows = |index: usize| steps[index].colour_by == Colouring::Ancestor;
        let goes_on = |index: usize| {
            !steps[index].restart && steps[index].rewind.is_none() && follows(index - 1)
        };
        let first = (0..=self.index()).rev().find(|&index| !goes_on(index))?;
        follows(self.index()).then(|| self.runs.starts[first].cursor)
    }

    /// Runs the step from its own start, even if the world on screen has been changed.
    pub(super) fn run(&mut self, explorer: &mut Explorer) {
        self.watch(explorer);
        if self.is_world_changed || !explorer.session.is_settled() {
            self.put_world_back(explorer);
        }
        self.phase = Phase::Running;
        self.lacks_prediction = false;
        if self.step().run > 0 {
            explorer.session.send(Command::SetSpeed(Speed::PerSecond(self.step().pace())));
            self.play_from(self.runs.starts[self.index()].cursor, explorer);
        }
    }

    /// Plays what is left of a run that has been paused.
    pub(super) fn go_on(&self, explorer: &mut Explorer) {
        if let Some(now) = explorer.session.snapshot().map(|it| it.generation().number) {
            self.play_from(now, explorer);
        }
    }

    fn play_from(&self, generation: u64, explorer: &mut Explorer) {
        let step = self.step();
        let end = self.runs.ends.get(self.index()).map(|end| end.cursor);
        let latest_end = self.runs.starts[self.index()].cursor + step.run;
        let left = end.unwrap_or(latest_end).saturating_sub(generation);
        explorer.session.send(match end {
            None if step.until_fixation => Command::PlayToFixation(left),
            _ => Command::PlayFor(left),
        });
    }

    /// Handles Play or Space. Until a step has been run, they run that step and no further. Returns
    /// whether the lesson has dealt with the press.
    pub(super) fn press_play(&mut self, explorer: &mut Explorer) -> bool {
        match self.phase {
            _ if explorer.session.is_playing() => return false,
            Phase::Explaining | Phase::Exploring => return false,
            Phase::Loading => {}
            Phase::Predicting if self.step().task().is_some() => self.attempt(explorer, false),
            Phase::Predicting if self.is_ready_to_run() => self.run(explorer),
            Phase::Predicting => {
                self.lacks_prediction = true;
                self.scroll_to_end = true;
            }
            Phase::Running => self.go_on(explorer),
        }
        true
    }

    /// Compares the world on screen with the step's own.
    fn watch(&mut self, explorer: &mut Explorer) {
        let index = self.index();
        let session = &mut explorer.session;
        let Some(snapshot) = session.snapshot().filter(|_| session.is_settled()) else { return };
        let start = &self.runs.starts[index];
        let end = self.runs.ends.get(index).map(|end| end.cursor);
        let now = snapshot.generation().number;
        let is_own_run = snapshot.replay_input.first_difference(&start.timeline) == u64::MAX;
        match self.phase {
            Phase::Predicting => self.is_world_changed = !is_own_run || now != start.cursor,
            Phase::Explaining => self.is_world_changed = !is_own_run || Some(now) != end,
            Phase::Running if !is_own_run => {
                session.send(Command::Pause);
                self.phase = Phase::Predicting;
                self.is_world_changed = true;
                self.scroll_to_end = true;
            }
            Phase::Running => match end {
                Some(end) if now > end => session.send(Command::Seek(end)),
                Some(end) if now == end => {
                    self.progress.answers[index].is_done = true;
                    self.phase = Phase::Explaining;
                    self.scroll_to_end = true;
                }
                _ => {}
            },
            Phase::Loading | Phase::Exploring => {}
        }
    }

    /// Whether to hide the theory's prediction, which gives the answer away in a game or in a
    /// well-mixed world. Unless the step points at a picture of theory, it is hidden while a
    /// question about that world is open, on this page or on a later one with no run in between.
    fn hides_theory(&self) -> bool {
        let world = &self.step().setup;
        let ahead = self.steps.iter().zip(&self.progress.answers).enumerate();
        let mut ahead = ahead.skip(self.progress.page).take_while(|it| it.1.0.setup == *world);
        let next = ahead.find(|(_, (step, _))| step.question.is_some() || step.run > 0);
        let is_open = |(index, (step, answer)): (usize, (&Step, &Answer))| {
            let is_running = index == self.progress.page && self.phase == Phase::Running;
            step.question.is_some() && !answer.is_done && !is_running
        };
        let points_at_theory = matches!(self.step().point_at, Some(Target::Theory(_)));
        let gives_answer = world.params().mixing == 1.0 || world.game().is_some();
        gives_answer && !points_at_theory && next.is_some_and(is_open)
    }
}
