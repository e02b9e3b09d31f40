//! Lessons as data: what each step does to a live run, and what it says about the result.

mod check;
mod duel;
mod exercise;
mod grading;
mod marks;
pub(crate) mod markup;
mod progress;
mod reading;
mod replay;
mod runs;
mod step_runs;
mod student;
#[cfg(test)]
mod tests;
mod theory_reading;

pub(crate) use self::check::Findings;
pub(crate) use self::duel::Duel;
pub(crate) use self::exercise::{Changes, Exercise, NumberQuestion, Task};
pub(crate) use self::grading::{Class, Gradebook, HandIn, ItemKind};
pub(crate) use self::progress::{Answer, Progress, Reply};
pub(crate) use self::reading::{Expectation, Known, Operand, Template};
pub(crate) use self::runs::StepResult;
pub(crate) use self::step_runs::StepRuns;
pub(crate) use self::student::Student;
use crate::chart::Colouring;
use crate::chart::theory::TheoryPicture;
use crate::model::{Field, Key, Named, SHARES, Setup, Strategy};
use crate::text::{Reason, not_among, same_word};
use crate::theory::Conditions;
use crate::timeline::Stroke;

/// A step's run is paced to take about this long.
const SECONDS_TO_WATCH: u64 = 5;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Course {
    pub(crate) title: String,
    pub(crate) summary: String,
    pub(crate) weeks: Vec<Week>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Week {
    pub(crate) title: String,
    pub(crate) lessons: Vec<Lesson>,
    /// The teacher's page. Each of its steps is an exercise, whose explanation is the answer.
    pub(crate) teacher: Option<Lesson>,
}

impl Course {
    pub(crate) fn lessons(&self) -> impl Iterator<Item = &Lesson> {
        self.weeks.iter().flat_map(|week| &week.lessons)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lesson {
    pub(crate) title: String,
    pub(crate) summary: String,
    /// The steps. There is at least one, and the first always restarts the world.
    pub(crate) steps: Vec<Step>,
    pub(crate) things_to_try: Vec<String>,
    /// On a teacher's page, what to do in class, in order.
    pub(crate) plan: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) title: String,
    pub(crate) text: Template,
    // The set-up, in the order in which it happens.
    pub(crate) unpin: bool,
    pub(crate) pin: bool,
    pub(crate) restart: bool,
    pub(crate) rewind: Option<u64>,
    /// All parameters, and not only those that the step changes.
    pub(crate) setup: Setup,
    pub(crate) paint: Vec<Stroke>,
    pub(crate) question: Option<Question>,
    pub(crate) exercise: Option<Exercise>,
    /// Generations to play.
    pub(crate) run: u64,
    /// Whether the run stops early once all agents are alike.
    pub(crate) until_fixation: bool,
    /// The speed in generations a second, if the step sets one.
    pub(crate) speed: Option<u32>,
    pub(crate) explanation: Template,
    /// What must hold after the run for the answer and the explanation to be true.
    pub(crate) expect: Vec<Expectation>,
    /// Whether the step only shows something, and so needs no control.
    pub(crate) claims_no_cause: bool,
    pub(crate) point_at: Option<Target>,
    /// The agent to pick.
    pub(crate) inspect: Option<usize>,
    pub(crate) colour_by: Colouring,
    pub(crate) duel: Option<Strategy>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Question {
    pub(crate) text: String,
    pub(crate) choices: Vec<String>,
    /// The index of the correct choice, counted from 0.
    pub(crate) answer: usize,
}

impl Step {
    /// The generations a second at which the run is shown.
    pub(crate) fn pace(&self) -> u32 {
        let even = u32::try_from(self.run.div_ceil(SECONDS_TO_WATCH)).unwrap_or(u32::MAX).max(2);
        self.speed.unwrap_or(even)
    }
}

/// A part of the window that a step can point at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Control(Field),
    /// The knob at this position in the game's list.
    Knob(usize),
    Lattice,
    Legend,
    Cooperation,
    Classes,
    Genes,
    Strategies,
    Game,
    Descent,
    Theory(TheoryPicture),
    RestPoints,
    /// The tab that plays a world a thousand times.
    Fixation,
}

impl Target {
    const PARTS: [(&str, Self); 16] = [
        ("lattice", Self::Lattice),
        ("legend", Self::Legend),
        ("cooperation", Self::Cooperation),
        ("classes", Self::Classes),
        ("genes", Self::Genes),
        ("strategies", Self::Strategies),
        ("game", Self::Game),
        ("descent", Self::Descent),
        ("theory_flow", Self::Theory(TheoryPicture::Flow)),
        ("theory_faces", Self::Theory(TheoryPicture::Faces)),
        ("theory_fixation", Self::Theory(TheoryPicture::Fixation)),
        ("theory_stationary", Self::Theory(TheoryPicture::Stationary)),
        ("theory_invasion", Self::Theory(TheoryPicture::Invasion)),
        ("theory_knob", Self::Theory(TheoryPicture::Knob)),
        ("rest_points", Self::RestPoints),
        ("fixation", Self::Fixation),
    ];

    /// Refuses a part that the world of `setup` does not have.
    fn check(self, setup: &Setup) -> Result<Self, Reason> {
        if self == Self::Fixation {
            return setup.settings().check_fixation().map(|()| self);
        }
        match (self, Conditions::of(setup)) {
            (Self::Theory(_) | Self::RestPoints, Err(reason)) => Err(reason),
            (Self::Theory(picture), Ok(conditions)) => picture
                .check(&conditions)
                .map(|()| self)
                .map_err(|reason| reason.replacen("The", "the", 1)),
            _ => Ok(self),
        }
    }

    /// Reads a part of the window of `setup`.
    pub(crate) fn parse(typed: &str, setup: &Setup) -> Result<Self, Reason> {
        if let Some(part) = Self::PARTS.iter().find(|part| same_word(part.0, typed)) {
            return part.1.check(setup);
        }
        match setting(typed, setup) {
            Some(Key::Knob(knob)) => Ok(Self::Knob(knob)),
            Some(Key::Field(field)) => Ok(Self::Control(field)),
            Some(Key::Shares) => Ok(Self::Control(Field::Start)),
            None => Err(not_among(
                typed,
                &[&Self::PARTS.map(|part| part.0)[..], &setting_names(setup)].concat(),
            )),
        }
    }
}

/// The setting of `setup` that is called `typed`. A knob comes before a parameter of the same name.
pub(crate) fn setting(typed: &str, setup: &Setup) -> Option<Key> {
    let knob = setup.game().and_then(|game| game.definition().find_knob(typed).ok());
    let shares = setup.game().filter(|_| same_word(typed, SHARES)).map(|_| Key::Shares);
    knob.map(Key::Knob).or(shares).or_else(|| Field::parse(typed).ok().map(Key::Field))
}

pub(crate) fn setting_names(setup: &Setup) -> Vec<&str> {
    setup.settings().keys().map(|key| setup.settings().name_of(key)).collect()
}
