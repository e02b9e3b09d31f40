//! The job script that runs a sweep as a Slurm array.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::sweep_folder::SweepFolder;
use super::{FileError, atomic, io_error};
use crate::sweep::Experiment;

/// Writes the script into the sweep's folder and returns its path.
pub(crate) fn write_script(
    folder: &Path,
    experiment: &Experiment,
    shards: u64,
) -> Result<PathBuf, FileError> {
    let program = std::env::current_exe().map_err(io_error(Path::new("coopscope"), "found"))?;
    let absolute = std::path::absolute(folder).map_err(io_error(folder, "found"))?;
    let quoted = |path: &Path| {
        path.to_str()
            .map(quote)
            .ok_or_else(|| FileError::new(path, "the path is not valid Unicode"))
    };
    let program = quoted(&program)?;
    let out = quoted(&absolute)?;
    let file = quoted(&SweepFolder::experiment_file(&absolute))?;
    let name: String = experiment
        .name
        .chars()
        .take(40)
        .map(|c| if c.is_ascii_alphanumeric() { c } else { '-' })
        .collect();
    // Nodes may be slower than this machine. A task that runs out of time resumes when submitted again.
    let minutes =
        (experiment.duration_on(shards).saturating_mul(4).max(Duration::from_secs(600)).as_secs()
            / 60)
            .min(48 * 60);
    let last = shards - 1;
    let script = format!(
        "#!/bin/sh
#SBATCH --job-name=coopscope-{name}
#SBATCH --array=0-{last}
#SBATCH --cpus-per-task=1
#SBATCH --time={minutes}
# Submit with sbatch; its options (--partition, --time, --cpus-per-task) override the lines above.
# Submitting again does only the runs that are missing.
set -eu
coopscope={program}
out={out}
experiment={file}

\"$coopscope\" sweep \"$experiment\" --out \"$out\" \\
    --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --threads \"${{SLURM_CPUS_PER_TASK:-1}}\"
# The task that finishes last finds every run there, and writes the tables and figures.
\"$coopscope\" merge \"$out\" --if-complete
"
    );
    let path = folder.join("job.sbatch");
    atomic::write(&path, script).map(|()| path)
}

/// `text` as one word of a POSIX shell.
pub(crate) fn quote(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "/._-".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
