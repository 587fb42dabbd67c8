//! The `spa` command.

mod analyze;
mod arguments;
mod check;
mod failure;
mod graph;
mod input;
mod run;
mod terminal;
mod wasm;

use arguments::{Arguments, Command};
use clap::Parser;
use failure::{Failure, Status};
use std::io::{BufWriter, Write};
use std::process::ExitCode;

/// The version of all the JSON that is written. Fields may be added without raising it.
const JSON_VERSION: u32 = 1;

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let outcome = match &command {
        Command::Analyze(options) => analyze::analyze(options, &mut out),
        Command::Check(options) => check::check(options, &mut out),
        Command::Run(options) => run::run(options, &mut out),
        Command::Cfg(options) => graph::cfg(options, &mut out),
    };
    let status = match (out.flush(), outcome) {
        (_, Err(failure)) => failure.report(),
        (Err(error), Ok(status)) => Failure::from(error).report().max(status),
        (Ok(()), Ok(status)) => status,
    };
    ExitCode::from(status as u8)
}

type Outcome = Result<Status, Failure>;

fn write_json(out: &mut impl Write, value: &impl serde::Serialize) -> std::io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}
