//! `coopscope run`

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Result, bail};

use super::flags::{MAX_THREADS, ParamFlags, count};
use super::report::Report;
use super::{INTERRUPTED, Origin, on_interrupt, print, progress_bar, tell, use_threads};
use crate::analysis::MeanStats;
use crate::engine::{Hardware, Simd};
use crate::files::atomic::Draft;
use crate::files::table::GenerationTable;
use crate::files::{io_error, provenance, run_file};
use crate::model::Named;
use crate::model::text::{Reason, grouped, not_among, same_word};
use crate::sweep::MAX_GENERATIONS;
use crate::timeline::Run;

static STOP: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub(super) struct RunArgs {
    /// A preset or run file, or the name of a built-in preset
    file: Option<PathBuf>,
    /// How many generations to play; on a run file, how many more
    #[arg(long, value_name = "N", default_value = "10000", value_parser = count::<MAX_GENERATIONS>, allow_hyphen_values = true)]
    generations: u64,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
    /// Write a row for each generation
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write a run file at the end, or on Ctrl-C or SIGTERM
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Threads for worlds of side 128 and more [default: all cores]
    #[arg(long, value_name = "N", value_parser = count::<MAX_THREADS>, allow_hyphen_values = true)]
    threads: Option<u64>,
    /// The instruction set: auto, avx512, avx2 or portable. All give the same result
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = simd)]
    simd: Simd,
    #[command(flatten)]
    params: ParamFlags,
}

fn simd(typed: &str) -> Result<Simd, Reason> {
    if same_word(typed, "auto") {
        return Ok(Simd::best());
    }
    let simd = Simd::parse(typed)
        .map_err(|_| not_among(typed, &[&["auto"], &Simd::keys()[..]].concat()))?;
    let available: Vec<&str> = Simd::available().map(Simd::key).collect();
    if !available.contains(&simd.key()) {
        return Err(format!(
            "this processor lacks {}; it has {}",
            simd.label(),
            available.join(" and ")
        ));
    }
    Ok(simd)
}

impl RunArgs {
    pub(super) fn run(self) -> Result<ExitCode> {
        use_threads(self.threads)?;
        let origin = Origin::read(self.file.as_deref(), &self.params)?;
        self.check_outputs(&origin)?;
        on_interrupt(|| STOP.store(true, Relaxed))?;
        let hardware = Hardware { simd: self.simd, parallel: true };
        let mut run = match origin {
            Origin::Fresh(preset) => Run::new(preset.params, hardware),
            Origin::Saved(archive, params) => {
                let mut run = Run::open(*archive, hardware);
                run.change(params);
                run
            }
        };
        let played = self.play(&mut run);
        // The run is saved even if its table failed, and summed up even if it could not be saved.
        let saved = self.save.as_ref().map_or(Ok(()), |path| run_file::save(&run.archive(), path));
        let report = played?;
        print(&if self.json { report.json() } else { report.text() })?;
        saved?;
        if report.generations < self.generations {
            let saved = self
                .save
                .map(|path| format!(" and saved to {}", path.display()))
                .unwrap_or_default();
            tell(&format!("Interrupted at generation {}{saved}.", grouped(run.cursor())));
            return Ok(ExitCode::from(INTERRUPTED));
        }
        Ok(ExitCode::SUCCESS)
    }

    /// Finds out before the work whether its results can be written, and would destroy nothing.
    fn check_outputs(&self, origin: &Origin) -> Result<()> {
        let whole = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        let same = |a: &Option<PathBuf>, b: &Option<PathBuf>| {
            a.as_ref().zip(b.as_ref()).is_some_and(|(a, b)| whole(a) == whole(b))
        };
        if same(&self.csv, &self.save) || same(&self.csv, &self.file) {
            bail!("--csv names a file that this command also reads or saves; choose another");
        }
        if same(&self.save, &self.file) && matches!(origin, Origin::Fresh(_)) {
            bail!("--save would replace the preset with a run file; choose another name");
        }
        self.save.as_deref().map(Draft::create).transpose()?;
        Ok(())
    }

    fn play(&self, run: &mut Run) -> Result<Report> {
        let csv_error = io_error(self.csv.as_deref().unwrap_or(Path::new("")), "written");
        let genes = run.timeline().genes_from(run.cursor());
        let table = self.csv.as_deref().map(Draft::create).transpose()?;
        let mut table = table
            .map(|to| GenerationTable::new(to, &run.now().params, genes))
            .transpose()
            .map_err(&csv_error)?;
        let bar = progress_bar(self.generations)?;
        let started = Instant::now();
        let mut means = MeanStats::default();
        let mut played = 0;
        while played < self.generations {
            let generation = run.now().clone();
            if !run.step(&|| STOP.load(Relaxed)) {
                break;
            }
            // Starting afresh at …, 1/8, 1/4 and 1/2 leaves the second half, and gives an
            // interrupted run a mean of its latest part.
            if played > 0
                && played == self.generations >> (self.generations.ilog2() - played.ilog2())
            {
                means = MeanStats::default();
            }
            means.add(&generation.stats);
            table.as_mut().map(|table| table.row(&generation)).transpose().map_err(&csv_error)?;
            played += 1;
            bar.set_position(played);
        }
        let seconds = started.elapsed().as_secs_f64();
        bar.finish_and_clear();
        table.map(|table| table.finish()?.commit()).transpose().map_err(&csv_error)?;
        if played == 0 {
            means.add(&run.now().stats);
        }
        let origin = provenance::recipe(run.timeline(), run.cursor());
        Ok(Report {
            origin,
            last: run.now().clone(),
            generations: played,
            seconds,
            simd: self.simd,
            means,
        })
    }
}
