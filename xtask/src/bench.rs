//! Runs the benchmarks.

use crate::{corpus, target};
use anyhow::Result;
use xshell::{Shell, cmd};

pub(crate) fn parts(shell: &Shell) -> Result<()> {
    Ok(cmd!(shell, "cargo bench -p spa-benches --bench parts").run()?)
}

pub(crate) fn peers(shell: &Shell) -> Result<()> {
    let modules = corpus::fetch(shell)?;
    Ok(cmd!(shell, "cargo run --quiet --release -p spa-benches --bin peers -- {modules...}")
        .run()?)
}

pub(crate) fn scaling(shell: &Shell) -> Result<()> {
    let spa =
        target(shell).join("release").join("spa").with_extension(std::env::consts::EXE_EXTENSION);
    let folder = target(shell).join("scaling");
    cmd!(shell, "cargo build --quiet --release -p spa-cli").run()?;
    Ok(cmd!(shell, "cargo run --quiet --release -p spa-benches --bin scaling -- {spa} {folder}")
        .run()?)
}
