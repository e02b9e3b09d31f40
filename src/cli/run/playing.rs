//! Plays a run for a number of generations, and takes the means of its summary.

use std::time::Instant;

use anyhow::{Result, anyhow, bail};
use indicatif::ProgressBar;

use crate::analysis::{Generation, Means, Measures, PlaceMeans};
use crate::cli::report::Report;
use crate::cli::verdict::{Verdict, has_fixed};
use crate::cli::warn;
use crate::engine::Hardware;
use crate::files::export::provenance;
use crate::sweep::MAX_GENERATIONS;
use crate::text::{self, Reason, grouped};
use crate::timeline::{Interrupt, Run};

/// The arguments that say how long to play.
#[derive(clap::Args)]
pub(in crate::cli) struct Length {
    /// How many generations to play. A run file continues for this many more, and with 0 it is exported as it stands
    #[arg(long, value_name = "N", default_value = "10000", value_parser = generations, allow_hyphen_values = true)]
    pub(in crate::cli) generations: u64,
    /// Stop early at fixation: when the invader's descendants have taken over or died out, and all
    /// agents are alike
    #[arg(long)]
    until_fixation: bool,
}

fn generations(typed: &str) -> Result<u64, Reason> {
    text::whole(typed, &(0..=MAX_GENERATIONS))
}

impl Length {
    pub(in crate::cli) fn check(&self, run: &Run) -> Result<()> {
        if !self.until_fixation {
            return Ok(());
        }
        let (origin, settings) = (&run.timeline().origin, run.now().settings());
        settings.check_fixation().map_err(|reason| anyhow!("--until-fixation: {reason}"))?;
        if !origin.schedule().after(run.cursor()).is_empty() {
            bail!("--until-fixation: a run that stops at fixation cannot have scheduled changes");
        }
        warn(Vec::from_iter(
            origin.changed_to(&settings).fixation_obstacle().map(|it| it.to_string()),
        ));
        Ok(())
    }

    /// Shows each generation that it has played to `each`, and stops if that returns false. The report has
    /// the means of each place if it is `with_places`.
    pub(in crate::cli) fn play(
        &self,
        run: &mut Run,
        hardware: Hardware,
        with_places: bool,
        bar: &ProgressBar,
        interrupted: Interrupt<'_>,
        mut each: impl FnMut(&Generation) -> bool,
    ) -> Report {
        let started = Instant::now();
        let timeline = run.timeline();
        let measures = Measures::of(&timeline.origin);
        let mut means = Means::new(&measures, &timeline.params_from(run.cursor()));
        let mut places = with_places.then(|| PlaceMeans::new(&measures, timeline.origin.agents()));
        let mut add = |generation: &Generation, starts_again: bool| {
            if starts_again {
                means.clear();
                places.iter_mut().for_each(PlaceMeans::clear);
            }
            means.add(generation);
            places.iter_mut().for_each(|it| it.add(generation));
        };
        let mut played = 0;
        while played < self.generations && !(self.until_fixation && has_fixed(run, interrupted)) {
            let generation = run.now().clone();
            if !run.step(interrupted) {
                break;
            }
            // The means restart at …, 1/8, 1/4 and 1/2 of the run. So they cover the second half of
            // a finished run, and the latest part of an interrupted one.
            add(
                &generation,
                played > 0
                    && played == self.generations >> (self.generations.ilog2() - played.ilog2()),
            );
            played += 1;
            bar.set_position(played);
            if !each(&generation) {
                break;
            }
        }
        let seconds = started.elapsed().as_secs_f64();
        bar.finish_and_clear();
        let verdict = self.until_fixation.then(|| Verdict::of(run, interrupted));
        warn(Vec::from_iter(verdict.as_ref().and_then(Verdict::warning)));
        if played == 0 || matches!(verdict, Some(Verdict::Fixed(_))) {
            add(run.now(), true);
        }
        let (timeline, now) = (run.timeline(), run.cursor());
        warn(Vec::from_iter(timeline.warning_of_skipped_change(now)));
        Report {
            origin: provenance::steps_to(&timeline.recipe(), now),
            start: timeline.as_scheduled(now).0,
            last: run.now().clone(),
            generations: played,
            seconds,
            simd: hardware.simd,
            means,
            places,
            verdict,
        }
    }

    /// Warns of a scheduled change that the run will not reach.
    pub(super) fn warn_of_late_changes(&self, run: &Run) {
        let late = run
            .timeline()
            .origin
            .schedule()
            .after((run.cursor() + self.generations).saturating_sub(1));
        let warning = |at: u64| {
            format!(
                "The run ends before the change that is scheduled for generation {}.",
                grouped(at)
            )
        };
        warn(Vec::from_iter(
            late.generations().next().filter(|_| self.generations > 0).map(warning),
        ));
    }
}
