//! The record of one run, from the founders to the furthest generation reached.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Change, Edit, GeneHistory, History, Keyframes, Stroke};
use crate::model::{Format, Params, Schedule, Settings, Setup, WorldKind};
use crate::text::grouped;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Timeline {
    pub(crate) origin: Setup,
    /// The user's edits, in the order in which they apply.
    pub(crate) edits: Vec<Edit>,
    /// The first and the last generation of each drag of a control that went on while the run
    /// played. They only group the edits on charts.
    pub(crate) drags: BTreeMap<u64, u64>,
    pub(crate) keyframes: Keyframes,
    pub(crate) history: History,
    pub(crate) genes: GeneHistory,
}

impl Timeline {
    pub(super) fn new(origin: Setup) -> Self {
        let at_start = origin.scheduled_at(0, origin.settings());
        Self {
            keyframes: Keyframes::new(origin.agents()),
            origin,
            edits: Vec::from_iter(
                at_start.map(|it| Edit { generation: 0, change: Change::Settings(it) }),
            ),
            drags: BTreeMap::new(),
            history: History::default(),
            genes: GeneHistory::default(),
        }
    }

    /// A copy with all that a replay needs, but without the measurements.
    pub(crate) fn replay_input(&self) -> Self {
        Self { keyframes: self.keyframes.clone(), ..self.only_edits() }
    }

    /// A copy with just enough to tell where it parts from another timeline.
    pub(crate) fn only_edits(&self) -> Self {
        Self { edits: self.edits.clone(), ..Self::new(self.origin.clone()) }
    }

    /// The first generation that may differ in `other`; `u64::MAX` if both are the same run.
    pub(crate) fn first_difference(&self, other: &Self) -> u64 {
        let shared =
            self.edits.iter().zip(&other.edits).take_while(|(one, other)| one == other).count();
        let next =
            [self, other].into_iter().filter_map(|it| Some(it.edits.get(shared)?.generation));
        if self.origin == other.origin { next.min().unwrap_or(u64::MAX) } else { 0 }
    }

    /// Whether everyone up to `generation` has the same parent in `other`. A change of parameters
    /// alters only later births.
    pub(crate) fn shares_descent_with(&self, other: &Self, generation: u64) -> bool {
        let parting = self.first_difference(other);
        parting > generation
            || (parting == generation
                && self.origin == other.origin
                && self.strokes(generation).eq(other.strokes(generation)))
    }

    /// The strokes painted in `generation`, each with the index of the edit that began it.
    pub(super) fn strokes(&self, generation: u64) -> impl Iterator<Item = (usize, &Stroke)> {
        let begins =
            |edit: &Edit| matches!(&edit.change, Change::Paint(stroke) if !stroke.continues);
        (self.edits_before(generation)..self.edits_before(generation + 1)).filter_map(
            move |index| {
                let Change::Paint(stroke) = &self.edits[index].change else { return None };
                Some((self.edits[..=index].iter().rposition(begins).unwrap_or(index), stroke))
            },
        )
    }

    /// The furthest generation reached.
    pub(crate) fn head(&self) -> u64 {
        self.history.end().saturating_sub(1)
    }

    /// Whether both are the same run, however far each has got.
    pub(super) fn is_same_run(&self, other: &Self) -> bool {
        self.origin == other.origin && self.edits == other.edits
    }

    /// Whether the run was edited or took long to play. Any other run is quickly reproduced from
    /// its settings.
    pub(crate) fn is_work(&self) -> bool {
        !self.edits.is_empty() || self.is_as_long_as(5000)
    }

    /// Whether playing the run again would take a minute or more.
    pub(crate) fn is_slow_to_repeat(&self) -> bool {
        self.is_as_long_as(500_000)
    }

    /// Whether the run has `generations` generations, or as many games as the paper's world plays
    /// in that time.
    fn is_as_long_as(&self, generations: u64) -> bool {
        const PAPERS_GAMES: u64 = 2048 * 100;
        /// An event takes about as long as this many games of the paper's agents.
        const GAMES_PER_EVENT: u64 = 10;
        let games = match self.origin.kind() {
            WorldKind::Heuristics => {
                self.origin.extent().links * u64::from(self.origin.params().rounds)
            }
            WorldKind::Strategies => self.origin.agents() as u64 * GAMES_PER_EVENT,
        };
        self.head() >= generations.min(generations * PAPERS_GAMES / games.max(1))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.history.bytes() + self.keyframes.bytes() + self.genes.bytes()
    }

    /// The oldest file format that can store this timeline.
    pub(crate) fn format(&self) -> Format {
        let changes = self.edits.iter().filter_map(|edit| match &edit.change {
            Change::Settings(settings) => Some(settings.format()),
            Change::Paint(_) => None,
        });
        let of_schedule = (!self.origin.schedule().is_empty()).then_some(3);
        changes.chain(of_schedule).fold(self.origin.settings().format(), Format::max)
    }

    /// Plans `more` changes, which must all come after the furthest generation.
    pub(crate) fn schedule(&mut self, more: &Schedule) {
        self.origin = self.origin.clone().scheduled(self.origin.schedule().and(more));
    }

    /// How many edits come before `generation`.
    pub(super) fn edits_before(&self, generation: u64) -> usize {
        self.edits.partition_point(|edit| edit.generation < generation)
    }

    /// The settings after the first `edits` edits.
    fn settings_after(&self, edits: usize) -> &Settings {
        let latest = self.edits[..edits].iter().rev().find_map(|edit| match &edit.change {
            Change::Settings(settings) => Some(settings),
            Change::Paint(_) => None,
        });
        latest.unwrap_or(self.origin.settings())
    }

    /// The settings that `generation` was born under, before its own edits.
    pub(crate) fn settings_at_birth(&self, generation: u64) -> &Settings {
        self.settings_after(self.edits_before(generation))
    }

    pub(crate) fn params_at_birth(&self, generation: u64) -> Params {
        self.settings_at_birth(generation).params
    }

    /// All parameters that are in force at some time from `generation` on, scheduled ones included.
    pub(crate) fn params_from(&self, generation: u64) -> Vec<Params> {
        let counts = self.edits_before(generation + 1)..=self.edits.len();
        let mut all: Vec<Params> = counts.map(|edits| self.settings_after(edits).params).collect();
        let (planned, last) =
            (self.origin.schedule().after(self.head()), self.settings_after(self.edits.len()));
        planned.generations().fold(last.clone(), |running, at| {
            let next = self.origin.scheduled_at(at, &running).unwrap_or(running);
            all.push(next.params);
            next
        });
        all.dedup();
        all
    }

    /// A warning if a scheduled change up to `last` was not made, as happens when the user's own changes rule it out.
    pub(crate) fn warning_of_skipped_change(&self, last: u64) -> Option<String> {
        let schedule = self.origin.schedule();
        let was_skipped = |&at: &u64| {
            let before = self.settings_at_birth(at);
            let has_edit = self.edits[self.edits_before(at)..self.edits_before(at + 1)]
                .iter()
                .any(|it| matches!(it.change, Change::Settings(_)));
            !has_edit
                && schedule
                    .applied_at(at, before)
                    .is_some_and(|wanted| wanted.as_ref() != Ok(before))
        };
        let at = schedule.generations().take_while(|&at| at <= last).find(was_skipped)?;
        Some(format!(
            "The change that was scheduled for generation {} was not made, because this run's other changes rule it out.",
            grouped(at)
        ))
    }

    /// Forgets everything after `generation`.
    pub(super) fn cut_after(&mut self, generation: u64) {
        self.edits.truncate(self.edits_before(generation + 1));
        self.drags.split_off(&generation);
        self.drags.values_mut().for_each(|last| *last = generation.min(*last));
        self.keyframes.frames.split_off(&(generation + 1));
        self.forget_measures_from(generation + 1);
    }

    pub(super) fn forget_measures_from(&mut self, generation: u64) {
        self.history.cut_from(generation);
        self.genes.cut_from(generation);
    }

    /// Adds an edit at the head. Parameter changes to one generation merge, so a slider that is
    /// dragged there and back while paused destroys no genes.
    pub(super) fn record(&mut self, generation: u64, change: Change) {
        if let Change::Settings(settings) = &change {
            self.edits.pop_if(|last| {
                last.generation == generation && matches!(last.change, Change::Settings(_))
            });
            if settings == self.settings_after(self.edits.len()) {
                return;
            }
        }
        self.edits.push(Edit { generation, change });
    }

    /// Describes the run, as in "Seed 1, Memory 2, then Mutation 0.4, Painted"
    pub(crate) fn description(&self) -> String {
        let seed = self.origin.params().seed;
        let mut parts = vec![format!("Seed {seed}")];
        parts.extend(self.origin.settings().with_seed(Params::default().seed).summary());
        parts.extend(self.origin.imported().map(|graph| crate::text::excerpt(graph.file_name())));
        parts.join(", ") + &self.edits_in_words()
    }

    /// The edits, as in ", then Mutation 0.4, Painted". Empty if the run has no edits.
    pub(crate) fn edits_in_words(&self) -> String {
        if self.edits.is_empty() {
            return String::new();
        }
        format!(", then {}", self.phrases(0..self.edits.len()).join(", "))
    }

    /// The net effect of these edits, in at least one phrase.
    pub(super) fn phrases(&self, edits: Range<usize>) -> Vec<String> {
        let mut parts =
            self.settings_after(edits.end).phrases_from(self.settings_after(edits.start));
        if self.edits[edits].iter().any(|edit| matches!(edit.change, Change::Paint(_))) {
            parts.push("Painted".to_owned());
        }
        if parts.is_empty() { vec!["Changed and changed back".to_owned()] } else { parts }
    }
}

crate::platform::transferable! {
    struct Timeline { origin, edits, drags, keyframes, history, genes };
}
