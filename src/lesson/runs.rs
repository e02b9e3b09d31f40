//! The run of each step, worked out from the lesson alone. A student's actions cannot change it.

use std::sync::Arc;

use super::{Exercise, Step};
use crate::analysis::Generation;
use crate::chart::theory::{Forecast, PredictionStart};
use crate::engine::Hardware;
use crate::model::Setup;
use crate::platform::{transferable, yield_now};
use crate::theory::{Approximation, Conditions, Mix};
use crate::timeline::{Interrupt, NEVER, Run, Stroke};

impl Step {
    pub(super) fn needs_prediction(&self) -> bool {
        let in_exercise = match &self.exercise {
            Some(Exercise::Number(question)) => question.answer.needs_prediction(),
            Some(Exercise::Task(task)) => task.goal.iter().any(|it| it.needs_prediction()),
            Some(Exercise::Sentences(_)) | None => false,
        };
        in_exercise
            || self.text.needs_prediction()
            || self.explanation.needs_prediction()
            || self.expect.iter().any(|it| it.needs_prediction())
    }

    fn action(&self) -> StepAction {
        let Self { unpin, pin, restart, rewind, run, until_fixation, .. } = *self;
        StepAction {
            unpin,
            pin,
            restart,
            rewind,
            setup: self.setup.clone(),
            paint: self.paint.clone(),
            run,
            until_fixation,
        }
    }
}

/// What a [`Step`] does to the world, without its words.
#[derive(Clone)]
pub(super) struct StepAction {
    unpin: bool,
    pin: bool,
    restart: bool,
    rewind: Option<u64>,
    pub(super) setup: Setup,
    paint: Vec<Stroke>,
    run: u64,
    until_fixation: bool,
}

impl StepAction {
    /// Turns the end of the step before into the start of this one.
    pub(super) async fn set_up(&self, run: &mut Run, interrupted: Interrupt<'_>) {
        if self.unpin {
            let numbers: Vec<u64> = run.branches().0.iter().map(|branch| branch.number).collect();
            numbers.into_iter().for_each(|number| drop(run.discard(number)));
        }
        if self.pin {
            run.pin();
        }
        if self.restart {
            run.restart(self.setup.clone());
        }
        if let Some(goal) = self.rewind.map(|goal| goal.min(run.timeline().head())) {
            while run.approach(goal, interrupted) {
                yield_now().await;
            }
        }
        run.try_change(self.setup.settings()).expect("the reader of lessons has checked each step");
        self.paint.iter().for_each(|stroke| run.paint(stroke.clone()));
        drop(run.take_evicted());
    }

    pub(super) async fn play(&self, run: &mut Run, interrupted: Interrupt<'_>) {
        for _ in 0..self.run {
            let is_over = self.until_fixation && run.now().is_uniform();
            if is_over || interrupted() || !run.step(interrupted) {
                return;
            }
            yield_now().await;
        }
    }
}

/// How a step's run has ended.
#[derive(Clone)]
pub(crate) struct StepResult {
    pub(super) generation: Arc<Generation>,
    /// In a game, the shares that are predicted for that generation.
    pub(super) predicted: Option<Mix>,
}

impl StepResult {
    pub(crate) fn state_hash(&self) -> String {
        self.generation.population.state_hash()
    }

    /// The prediction can take longer than the run, so it is made only if a step uses it.
    pub(super) async fn of(run: &Run, needs_prediction: bool) -> Self {
        if !needs_prediction {
            return Self { generation: run.now().clone(), predicted: None };
        }
        let (timeline, now) = (run.timeline(), run.now());
        let prediction = PredictionStart::before(timeline, now.number).and_then(|start| {
            let path =
                start.path(&Conditions::of(&timeline.origin).ok()?, Approximation::WellMixed)?;
            Some((path, (now.number - start.generation) as f64))
        });
        let mut predicted = None;
        if let Some((mut path, time)) = prediction {
            while path.end() < time && !path.is_given_up() {
                path = path.extended(time, Forecast::FRAME);
                yield_now().await;
            }
            predicted = path.at(time);
        }
        Self { generation: now.clone(), predicted }
    }
}

/// What a lesson's steps do to the world, in a form that a worker can be sent.
#[derive(Clone)]
pub(super) struct Script {
    pub(super) steps: Vec<StepAction>,
    pub(super) needs_prediction: bool,
}

impl Script {
    pub(super) fn of(steps: &[Step]) -> Self {
        Self {
            steps: steps.iter().map(Step::action).collect(),
            needs_prediction: steps.iter().any(Step::needs_prediction),
        }
    }

    /// Plays the first `count` steps on one thread, and shows each one's end to `ended`.
    pub(super) async fn play(&self, count: usize, mut ended: impl FnMut(&Run)) -> Vec<StepResult> {
        let mut run =
            Run::new(self.steps[0].setup.clone(), Hardware { threads: 1, ..Hardware::default() });
        let mut results = Vec::new();
        for step in &self.steps[..count] {
            step.set_up(&mut run, NEVER).await;
            step.play(&mut run, NEVER).await;
            results.push(StepResult::of(&run, self.needs_prediction).await);
            ended(&run);
        }
        results
    }
}

transferable! {
    struct StepAction { unpin, pin, restart, rewind, setup, paint, run, until_fixation };
    struct StepResult { generation, predicted };
    struct Script { steps, needs_prediction };
}
