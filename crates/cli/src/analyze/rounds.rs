//! The iteration as a table.

use super::Report;
use super::solved::{Solved, cause_text};
use super::view::Shown;
use crate::arguments::Engine;
use crate::graph::heading;
use crate::terminal::{shortened, write_table};
use spa_analysis::Direction;
use std::collections::HashMap;
use std::io::{self, Write};

/// What a step is called, and which of a block's states it shows.
pub(super) fn wording(report: &Report<'_>, solved: &dyn Solved) -> (&'static str, &'static str) {
    match (report.options.engine, solved.direction()) {
        (Engine::Reference, _) => ("round", "after"),
        (Engine::Fast, Direction::Forward) => ("visit", "before"),
        (Engine::Fast, Direction::Backward) => ("visit", "after"),
    }
}

pub(super) fn write(report: &Report<'_>, out: &mut impl Write) -> io::Result<()> {
    for solved in &report.functions {
        let (cfg, trace, (step_name, side)) =
            (solved.cfg(), solved.trace(), wording(report, &**solved));
        let legend = cfg.blocks().map(|block| {
            let code: Vec<_> =
                cfg.statements(block).iter().take(20).map(|stmt| format!("{stmt:#}")).collect();
            vec![heading(cfg, block), shortened(&code.join(" "), 80).into_owned()]
        });
        writeln!(out, "{}", cfg.function().name())?;
        write_table(out, &Vec::from_iter(legend))?;
        writeln!(
            out,
            "\nThe state {side} the block. A * marks a change since the block's last {step_name}."
        )?;

        let mut rows = vec![vec![step_name.to_owned(), "block".to_owned()]];
        let mut latest = HashMap::new();
        for step in &trace.steps {
            let (names, cells): (Vec<_>, Vec<_>) = match &step.state {
                Shown::Variables(variables) => variables.iter().cloned().unzip(),
                members => (vec!["state"], vec![members.to_string()]),
            };
            if rows.len() == 1 {
                rows[0].extend(names.into_iter().map(str::to_owned));
            }
            let old: Vec<String> = latest.insert(step.block, cells.clone()).unwrap_or_default();
            let marked = cells.into_iter().enumerate().map(|(at, cell)| {
                if old.get(at).is_some_and(|old| *old != cell) { cell + " *" } else { cell }
            });
            rows.push(
                [step.number.to_string(), step.block.to_string()]
                    .into_iter()
                    .chain(marked)
                    .chain([cause_text(step.cause).to_owned()])
                    .collect(),
            );
        }
        write_table(out, &rows)?;
        if trace.total > trace.steps.len() {
            writeln!(out, "The other {} rows are left out.", trace.total - trace.steps.len())?;
        } else if report.options.engine == Engine::Reference {
            writeln!(
                out,
                "Blocks that a round leaves as they were are not listed. The next round changes nothing."
            )?;
        }
        writeln!(out)?;
    }
    Ok(())
}
