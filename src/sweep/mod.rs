//! Many runs in parallel, and the figures that they make.

mod charts;
mod effort;
mod experiment;
mod runner;

pub(crate) use charts::{Chart, ChartKind};
pub(crate) use effort::duration_of;
pub(crate) use experiment::{Experiment, MAX_GENERATIONS, MAX_RUNS, Shard, Variation};
pub(crate) use runner::{Progress, RunResult, SCATTERED, run_all};
