//! A flag for each parameter, made from the table of fields.

use anyhow::{Result, anyhow};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::model::text::{self, Reason};
use crate::model::{Field, Kind, Named, Params};
use crate::sweep::{Experiment, Variation};

/// The parameter flags that were given, as typed.
pub(super) struct ParamFlags(Vec<(Field, String)>);

impl ParamFlags {
    #[cfg(feature = "gui")]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn applied_to(&self, mut params: Params) -> Result<Params> {
        for (field, typed) in &self.0 {
            field.set(&mut params, typed).map_err(|error| refusal(*field, &error.reason))?;
        }
        Ok(params)
    }

    pub(super) fn vary(&self, experiment: &mut Experiment) -> Result<()> {
        for (field, typed) in &self.0 {
            experiment
                .vary(Variation::parse(*field, typed).map_err(|reason| refusal(*field, &reason))?);
        }
        Ok(())
    }
}

fn refusal(field: Field, reason: &str) -> anyhow::Error {
    anyhow!("--{}: {reason}", field.flag())
}

fn flag(field: Field) -> Arg {
    let default =
        field.text(&Params::default()).map(|text| format!("; default {text}")).unwrap_or_default();
    let rivals = Field::ALL.iter().filter(|other| other.excludes(field)).map(|other| other.key());
    let arg = Arg::new(field.key())
        .long(field.flag())
        .action(ArgAction::Set)
        .help(format!("{} [{}{default}]", field.help(), field.allowed()))
        .help_heading("Parameters")
        .conflicts_with_all(rivals);
    let arg = if field.flag() == field.key() { arg } else { arg.alias(field.key()) };
    match field.kind() {
        // Only with `=`, or a bare `--kin` would swallow a file name that follows it.
        Kind::Switch => arg
            .value_name("BOOL")
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true"),
        Kind::Real(_) => arg.value_name("X").allow_hyphen_values(true),
        Kind::Whole(_) => arg.value_name("N").allow_hyphen_values(true),
        Kind::Choice(_) => arg.value_name("NAME"),
        Kind::List(_) => arg.value_name("LIST").allow_hyphen_values(true),
    }
}

impl Args for ParamFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Field::ALL.iter().copied().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ParamFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |&field: &Field| Some((field, matches.get_one::<String>(field.key())?.clone()));
        Ok(Self(Field::ALL.iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// Reads a count from 1 to `MOST`.
pub(super) fn count<const MOST: u64>(typed: &str) -> Result<u64, Reason> {
    text::whole(typed, &(1..=MOST))
}

pub(super) const MAX_THREADS: u64 = 1024;
