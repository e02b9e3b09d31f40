//! Read-only measures of a generation.

mod distribution;
mod generation;
mod mean;
mod probes;
mod stats;

pub(crate) use distribution::{Distributions, Histogram};
pub(crate) use generation::Generation;
pub(crate) use mean::{Estimate, MeanStats};
pub(crate) use probes::Probes;
pub use stats::Stats;
