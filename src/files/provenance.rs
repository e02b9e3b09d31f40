//! Words that trace a result back to its parameters.

use super::VERSION;
use crate::model::{Field, Params};
use crate::timeline::Timeline;

/// The command that starts a run with `params`. No value needs quoting in any shell.
pub(crate) fn command(params: &Params) -> String {
    let mut changes = params.changes_from(&Params { seed: params.seed, ..Params::default() });
    changes.push((Field::Seed, params.seed.to_string()));
    let flag = |(field, text): (Field, String)| match field {
        Field::Kin => " --kin".to_owned(),
        _ => format!(" --{} {text}", field.flag()),
    };
    format!("coopscope run{}", changes.into_iter().map(flag).collect::<String>())
}

/// The command that leads to `generation`, and what else was done on the way.
pub(crate) fn recipe(timeline: &Timeline, generation: u64) -> String {
    let marks = timeline.marks(&(0..generation + 1));
    let edits: String =
        marks.iter().map(|mark| format!("; at {}: {}", mark.generation, mark.label)).collect();
    format!("{} --generations {generation}{edits}", command(&timeline.origin))
}

/// One line for the foot of a chart or the metadata of a picture.
pub(crate) fn of_run(timeline: &Timeline, generation: u64) -> String {
    format!("{} · version {VERSION}", recipe(timeline, generation))
}
