//! The source with what each statement changed beside it, and each function's exit state.

use super::Report;
use super::view::state_text;
use crate::arguments::At;
use crate::terminal::printable;
use spa_analysis::Direction;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A longer line pushes its own note to the right, and not all the others.
const WIDEST: usize = 60;

pub(super) fn write(report: &Report<'_>, out: &mut impl Write) -> io::Result<()> {
    if report.options.at == At::Statements {
        write_source(report, out)?;
        writeln!(out)?;
    }
    for solved in &report.functions {
        let name = solved.cfg().function().name();
        if solved.direction() == Direction::Backward {
            writeln!(out, "{name} at entry: {}", state_text(solved.before(solved.cfg().entry())))?;
        }
        writeln!(out, "{name} at exit: {}", state_text(solved.exit()))?;
    }
    Ok(())
}

fn write_source(report: &Report<'_>, out: &mut impl Write) -> io::Result<()> {
    let listing = report.listing;
    let line_of = |stmt: &spa_lang::Stmt| listing.lines.start(stmt.span()).line;
    let shown = match (&report.options.function, report.functions[0].cfg().all_statements()) {
        (Some(_), [first, .., last]) => line_of(first)..=line_of(last),
        (Some(_), only) => only.first().map_or(0..=0, |only| line_of(only)..=line_of(only)),
        (None, _) => 1..=usize::MAX,
    };
    let lines = || {
        let numbered =
            (1..).zip(listing.lines.lines()).filter(|(number, _)| shown.contains(number));
        numbered.map(|(number, line)| {
            (
                number,
                printable(listing.text[line].trim_end())
                    .replace('\t', "    ")
                    .replace('\u{A0}', " "),
            )
        })
    };
    let last = lines().filter(|(_, line)| !line.is_empty()).last().map_or(0, |(number, _)| number);
    let is_code = |line: &str| !line.trim_start().starts_with("//");
    let column = lines()
        .filter(|(_, line)| is_code(line))
        .map(|(_, line)| line.width())
        .filter(|&width| width <= WIDEST)
        .max()
        .unwrap_or(0);
    let digits = last.to_string().len();

    let mut notes = report
        .functions
        .iter()
        .flat_map(|solved| solved.changes())
        .map(|(stmt, note)| (line_of(stmt), note))
        .peekable();
    for (number, line) in lines().take_while(|(number, _)| *number <= last) {
        let mut beside: Vec<_> = std::iter::from_fn(|| notes.next_if(|(at, _)| *at <= number))
            .map(|(_, note)| note)
            .filter(|note| !note.is_empty())
            .collect();
        beside.dedup();
        let gap = if beside.is_empty() { 0 } else { column.saturating_sub(line.width()) + 3 };
        let row = format!("{number:>digits$} | {line}{:gap$}{}", "", beside.join("; "));
        writeln!(out, "{}", row.trim_end())?;
    }
    Ok(())
}
