//! A world on a timeline: it can go anywhere in its past, and branch from there.

use std::sync::Arc;

use super::{
    Branch, Branches, Change, Examined, Interrupt, NEVER, Stroke, Summary, Timeline, World,
};
use crate::analysis::Generation;
use crate::engine::Hardware;
use crate::model::text::grouped;
use crate::model::{Genome, Params};

/// All that is needed to go on with a run later.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Archive {
    /// Has a keyframe at `cursor`.
    pub(crate) timeline: Timeline,
    pub(crate) branches: Branches,
    pub(crate) cursor: u64,
}

impl Archive {
    /// A branch as a run of its own, which stands at its last keyframe.
    pub(crate) fn of_branch(branch: Branch) -> Self {
        let mut timeline = Arc::unwrap_or_clone(branch.timeline);
        let cursor = timeline.keyframes.nearest(timeline.head());
        let newborns = timeline.newborns(cursor);
        timeline.keyframes.keep(cursor, &newborns, timeline.params_at_birth(cursor).chromosome());
        Self { timeline, branches: Branches::default(), cursor }
    }

    pub(crate) fn is_work(&self) -> bool {
        self.timeline.is_work() || !self.branches.0.is_empty()
    }
}

pub(crate) struct Run {
    hardware: Hardware,
    timeline: Timeline,
    branches: Branches,
    world: World,
    /// The present generation before its edits.
    newborns: Arc<Vec<Genome>>,
    /// Branches that have made room, until somebody takes them.
    evicted: Vec<Branch>,
}

impl Run {
    pub(crate) fn new(params: Params, hardware: Hardware) -> Self {
        Self::open(
            Archive { timeline: Timeline::new(params), branches: Branches::default(), cursor: 0 },
            hardware,
        )
    }

    /// Starts at the last keyframe up to the archive's cursor.
    pub(crate) fn open(
        Archive { timeline, branches, cursor }: Archive,
        hardware: Hardware,
    ) -> Self {
        let number = timeline.keyframes.nearest(cursor);
        let newborns = timeline.newborns(number);
        let (params, population) =
            timeline.edited(number, timeline.params_at_birth(number), &newborns);
        let world = World::at(number, params, population, hardware);
        let mut run = Self { hardware, timeline, branches, world, newborns, evicted: Vec::new() };
        run.extend_history();
        run
    }

    pub(crate) fn archive(&self) -> Archive {
        let mut timeline = self.timeline.clone();
        let cursor = self.cursor();
        // It lacks the present only if a fault has cut an edit short.
        if timeline.history.end() == cursor {
            timeline.history.push(Summary::of(cursor, &self.now().stats));
        }
        let chromosome = timeline.params_at_birth(cursor).chromosome();
        timeline.keyframes.keep(cursor, &self.newborns, chromosome);
        Archive { timeline, branches: self.branches.clone(), cursor }
    }

    pub(crate) fn now(&self) -> &Arc<Generation> {
        &self.world.now
    }

    pub(crate) fn cursor(&self) -> u64 {
        self.world.now.number
    }

    pub(crate) fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub(crate) fn branches(&self) -> &Branches {
        &self.branches
    }

    /// See [`World::examine`].
    pub(crate) fn examine(
        &mut self,
        earlier: &Examined,
        agent: Option<usize>,
        round: Option<u16>,
        interrupted: Interrupt<'_>,
    ) -> Examined {
        self.world.examine(earlier, agent, round, interrupted)
    }

    /// Goes on by one generation, through any edits recorded there. Returns whether it got there.
    pub(crate) fn step(&mut self, interrupted: Interrupt<'_>) -> bool {
        self.enter(self.cursor() + 1, self.now().params, self.world.offspring(), interrupted)
    }

    /// Moves one generation or one keyframe closer to `goal`. Returns whether there is more to do.
    pub(crate) fn approach(&mut self, goal: u64, interrupted: Interrupt<'_>) -> bool {
        let keyframe = self.timeline.keyframes.nearest(goal);
        let moved = if (keyframe..=goal).contains(&self.cursor()) {
            self.cursor() < goal && self.step(interrupted)
        } else {
            let params = self.timeline.params_at_birth(keyframe);
            let newborns = self.timeline.newborns(keyframe);
            self.enter(keyframe, params, newborns, interrupted)
        };
        moved && self.cursor() != goal
    }

    pub(crate) fn seek(&mut self, goal: u64, interrupted: Interrupt<'_>) {
        while self.approach(goal, interrupted) {}
    }

    fn enter(
        &mut self,
        number: u64,
        at_birth: Params,
        newborns: Arc<Vec<Genome>>,
        interrupted: Interrupt<'_>,
    ) -> bool {
        let (params, population) = self.timeline.edited(number, at_birth, &newborns);
        if !self.world.enter(number, params, population, interrupted) {
            return false;
        }
        if number > 0 {
            self.timeline.keyframes.offer(number, &newborns, at_birth.chromosome());
        }
        self.newborns = newborns;
        self.extend_history();
        true
    }

    fn extend_history(&mut self) {
        if self.timeline.history.end() == self.cursor() {
            self.timeline.history.push(Summary::of(self.cursor(), &self.now().stats));
        }
    }

    /// Changes the parameters that need no restart, from the present generation's games on.
    pub(crate) fn change(&mut self, params: Params) {
        let params = params.in_world_of(&self.timeline.origin);
        let now = self.cursor();
        if params != self.now().params {
            self.rewrite_present(|timeline| timeline.record(now, Change::Params(params)));
        }
    }

    pub(crate) fn paint(&mut self, mut stroke: Stroke) {
        let agents = self.timeline.origin.agents();
        let now = self.cursor();
        stroke.centres.retain(|&centre| (centre as usize) < agents);
        if !stroke.centres.is_empty() {
            self.rewrite_present(|timeline| timeline.record(now, Change::Paint(stroke)));
        }
    }

    /// The edit with which the latest stroke up to the present began.
    fn last_stroke(&self) -> Option<usize> {
        let past = &self.timeline.edits[..self.timeline.edits_before(self.cursor() + 1)];
        past.iter()
            .rposition(|edit| matches!(&edit.change, Change::Paint(stroke) if !stroke.continues))
    }

    /// The generation that [`Self::undo_stroke`] works on.
    pub(crate) fn last_stroke_began(&self) -> Option<u64> {
        self.last_stroke().map(|first| self.timeline.edits[first].generation)
    }

    /// Takes back the latest stroke, if it began in the present generation.
    pub(crate) fn undo_stroke(&mut self) {
        if let Some(first) =
            self.last_stroke().filter(|_| self.last_stroke_began() == Some(self.cursor()))
        {
            self.rewrite_present(|timeline| {
                let later = timeline.edits.split_off(first);
                for edit in
                    later.into_iter().filter(|edit| matches!(edit.change, Change::Params(_)))
                {
                    timeline.record(edit.generation, edit.change);
                }
            });
        }
    }

    /// Keeps the future as a branch, if there is one, lets `rewrite` change the edits, and plays the present again.
    fn rewrite_present(&mut self, rewrite: impl FnOnce(&mut Timeline)) {
        let now = self.cursor();
        if now < self.timeline.head() {
            let label =
                format!("Old future from {}: {}", grouped(now), self.timeline.description());
            self.keep(Arc::new(self.timeline.clone()), label, false);
            self.timeline.cut_after(now);
        }
        rewrite(&mut self.timeline);
        self.timeline.history.cut_from(now);
        self.enter(now, self.timeline.params_at_birth(now), self.newborns.clone(), NEVER);
    }

    fn keep(&mut self, timeline: Arc<Timeline>, label: String, pinned: bool) {
        self.evicted.extend(self.branches.put(timeline, label, pinned));
    }

    pub(crate) fn take_evicted(&mut self) -> Vec<Branch> {
        std::mem::take(&mut self.evicted)
    }

    /// Starts over. The branches stay, for comparison.
    pub(crate) fn restart(&mut self, params: Params) {
        let branches = self.branches.clone();
        *self = Self::open(
            Archive { timeline: Timeline::new(params), branches, cursor: 0 },
            self.hardware,
        );
    }

    /// Goes on with a saved run instead. The branches stay, beside that run's own.
    pub(crate) fn replace(&mut self, archive: Archive) {
        let earlier = std::mem::replace(self, Self::open(archive, self.hardware));
        for Branch { timeline, label, pinned, .. } in earlier.branches.0 {
            let is_same = |other: &Branch| {
                other.timeline.goes_like(&timeline) && other.timeline.head() == timeline.head()
            };
            if !self.branches.0.iter().any(is_same) {
                self.keep(timeline, label, pinned);
            }
        }
    }

    pub(crate) fn pin(&mut self) {
        self.keep(Arc::new(self.timeline.clone()), self.timeline.description(), true);
    }

    pub(crate) fn discard(&mut self, number: u64) -> Option<Branch> {
        self.branches.take(number)
    }

    /// Swaps the present timeline for a branch, near whose head it starts.
    pub(crate) fn return_to(&mut self, number: u64) {
        let mut branches = self.branches.clone();
        let Some(branch) = branches.take(number) else { return };
        let timeline = Arc::unwrap_or_clone(branch.timeline);
        let next =
            Self::open(Archive { cursor: timeline.head(), timeline, branches }, self.hardware);
        let left = std::mem::replace(self, next).timeline;
        let label = left.description();
        self.keep(Arc::new(left), label, branch.pinned);
    }
}
