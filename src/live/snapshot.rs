//! What the simulation thread shows of itself. Its size does not depend on the length of the run.

use std::sync::Arc;

use super::Span;
use crate::analysis::{Distributions, Generation};
use crate::chart::{BranchCurve, Curves};
use crate::timeline::{Branch, Examined, Inspection, RoundReplay, Run};

/// About one for each pixel of a chart.
const CURVE_POINTS: u64 = 600;
/// The time axis is never shorter, so that a new run grows from left to right.
const SHORTEST_AXIS: u64 = 100;

#[derive(Debug)]
pub(crate) struct Snapshot {
    pub(super) examined: Examined,
    pub(crate) distributions: Distributions,
    pub(crate) curves: Curves,
    /// The furthest generation reached.
    pub(crate) head: u64,
    pub(crate) playing: bool,
    /// Where a long seek is heading.
    pub(crate) seeking: Option<u64>,
    pub(crate) generations_per_second: f64,
    pub(crate) can_undo: bool,
    /// The number of the last command carried out.
    pub(super) handled: u64,
    /// Goes up whenever there is something new to save.
    pub(crate) revision: u64,
}

impl Snapshot {
    pub(crate) fn generation(&self) -> &Arc<Generation> {
        self.examined.generation()
    }

    pub(crate) fn inspection(&self) -> Option<&Inspection> {
        self.examined.inspection()
    }

    pub(crate) fn replay(&self) -> Option<&RoundReplay> {
        self.examined.replay()
    }
}

pub(super) fn curves(run: &Run, span: Span) -> Curves {
    let timeline = run.timeline();
    let branches = &run.branches().0;
    let end = timeline.history.end();
    let range = match span {
        Span::Whole => {
            let ends = branches.iter().map(|entry| entry.timeline.history.end());
            0..ends.fold(end.max(SHORTEST_AXIS), u64::max)
        }
        Span::Recent(length) => {
            // Whole pages back from the head, so the axis holds still while the cursor is dragged.
            let pages_back = (timeline.head() - run.cursor()) / length;
            let end = (end - pages_back * length).max(length);
            end - length..end
        }
    };
    let branch = |entry: &Branch| BranchCurve {
        number: entry.number,
        label: entry.label.clone(),
        points: entry.timeline.history.curve(&range, CURVE_POINTS / 2),
    };
    Curves {
        points: timeline.history.curve(&range, CURVE_POINTS),
        marks: timeline.marks(&range),
        branches: branches.iter().map(branch).collect(),
        range,
    }
}
