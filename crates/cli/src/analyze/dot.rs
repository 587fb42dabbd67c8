//! The graph, with each block's entry state and what each statement changed.

use super::Report;
use super::view::UNREACHABLE;
use crate::graph;
use std::io::{self, Write};

/// The characters in a line of a state, after which the next item goes on a new one.
const WRAP: usize = 60;

pub(super) fn write(report: &Report<'_>, out: &mut impl Write) -> io::Result<()> {
    let drawings = report.functions.iter().map(|solved| {
        let (cfg, changes) =
            (solved.cfg(), Vec::from_iter(solved.changes().map(|(_, change)| change)));
        let text = move |node: spa_analysis::NodeId| {
            let entry = solved
                .before(node.into())
                .map_or_else(|| UNREACHABLE.to_owned(), |state| wrapped(&state.items()));
            let statements =
                cfg.statements(node.into()).iter().map(|stmt| match &*changes[stmt.id().index()] {
                    "" | UNREACHABLE => format!("\n{stmt:#}"),
                    change => format!("\n{stmt:#}   {change}"),
                });
            format!(
                "{}\n{entry}{}",
                graph::heading(cfg, node.into()),
                statements.collect::<String>()
            )
        };
        graph::drawing(cfg).node_text(text).dimmed(|node| !solved.is_reachable(node.into()))
    });
    graph::write_dot(out, drawings)
}

fn wrapped(items: &[String]) -> String {
    let mut lines = vec![String::new()];
    for item in items {
        match lines.last_mut() {
            Some(line) if line.is_empty() => line.push_str(item),
            Some(line) if line.chars().count() < WRAP => *line += &format!(", {item}"),
            _ => lines.push(item.clone()),
        }
    }
    format!("{{{}}}", lines.join(",\n "))
}
