//! The facts of a module, as a summary or as JSON.

use super::{Analysed, Facts, title};
use crate::JSON_VERSION;
use crate::arguments::AnalysisName;
use crate::terminal::{counted, printable, shortened, write_table};
use serde_json::{Value, json};
use std::io::{self, Write};

const LISTED_FUNCTIONS: usize = 10;

impl Facts {
    fn counts(&self) -> Vec<usize> {
        match self {
            Self::Constant(facts) => vec![facts.constants.len(), facts.unreachable.len()],
            Self::DeadStores(stores) => vec![stores.len()],
        }
    }

    /// Each fact in words, in the order of the code.
    fn lines(&self) -> Vec<Vec<String>> {
        let mut lines: Vec<_> = match self {
            Self::Constant(facts) => (facts
                .constants
                .iter()
                .map(|read| (read.offset, format!("local.get always reads {}", read.value))))
            .chain(
                facts
                    .unreachable
                    .iter()
                    .map(|range| (range.start, format!("unreachable up to {}", range.end))),
            )
            .collect(),
            Self::DeadStores(stores) => {
                stores.iter().map(|&offset| (offset, "dead store".to_owned())).collect()
            }
        };
        lines.sort();
        lines.into_iter().map(|(offset, text)| vec![offset.to_string(), text]).collect()
    }
}

pub(super) fn write_text(
    functions: &[Analysed<'_>],
    analysis: AnalysisName,
    out: &mut impl Write,
) -> io::Result<()> {
    let kinds: &[_] = if analysis == AnalysisName::Live {
        &["dead store"]
    } else {
        &["constant read", "unreachable range"]
    };
    let total = |(at, kind): (usize, &&str)| {
        counted(functions.iter().map(|function| function.facts.counts()[at]).sum(), kind)
    };
    let blocks = counted(functions.iter().map(|function| function.blocks).sum(), "block");
    writeln!(
        out,
        "{}, {blocks}: {}",
        counted(functions.len(), "function"),
        Vec::from_iter(kinds.iter().enumerate().map(total)).join(", ")
    )?;

    let findings = |function: &Analysed<'_>| function.facts.counts().iter().sum::<usize>();
    let mut ranked: Vec<_> = functions.iter().filter(|function| findings(function) > 0).collect();
    ranked.sort_by_key(|function| std::cmp::Reverse(findings(function)));
    if ranked.is_empty() {
        return Ok(());
    }
    let mut rows = vec![
        kinds
            .iter()
            .map(|kind| format!("{kind}s"))
            .chain(["index".into(), "function".into()])
            .collect(),
    ];
    rows.extend(ranked.iter().take(LISTED_FUNCTIONS).map(|function| {
        let name = printable(&shortened(&title(function.body), 100)).into_owned();
        function
            .facts
            .counts()
            .iter()
            .map(usize::to_string)
            .chain([function.body.index().to_string(), name])
            .collect()
    }));
    writeln!(out)?;
    write_table(out, &rows)?;
    writeln!(out)?;
    match functions {
        [only] => write_table(out, &only.facts.lines()),
        _ => writeln!(
            out,
            "`--function INDEX` lists the findings of one function, and `--format json` those of all."
        ),
    }
}

pub(super) fn write_json(
    functions: &[Analysed<'_>],
    analysis: AnalysisName,
    out: &mut impl Write,
) -> io::Result<()> {
    let function_json = |function: &Analysed<'_>| {
        let mut value = json!({"index": function.body.index(), "name": function.body.name()});
        match &function.facts {
            Facts::Constant(facts) => {
                // A string, since many readers of JSON round a number to 53 bits.
                value["constants"] = facts
                    .constants
                    .iter()
                    .map(|read| json!({"offset": read.offset.0, "value": read.value.to_string()}))
                    .collect();
                value["unreachable"] = facts
                    .unreachable
                    .iter()
                    .map(|range| json!({"start": range.start.0, "end": range.end.0}))
                    .collect();
            }
            Facts::DeadStores(stores) => {
                value["dead_stores"] =
                    stores.iter().map(|offset| json!({"offset": offset.0})).collect();
            }
        }
        value
    };
    let functions = Value::from_iter(functions.iter().map(function_json));
    crate::write_json(
        out,
        &json!({"version": JSON_VERSION, "analysis": analysis.to_string(), "functions": functions}),
    )
}
