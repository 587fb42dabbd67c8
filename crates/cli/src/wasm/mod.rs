//! `spa analyze` on a WebAssembly module.

mod dot;
mod report;

use crate::arguments::{AnalysisName, Analyze, AnalyzeFormat, Engine};
use crate::failure::{Failure, Status};
use crate::{Outcome, input, terminal};
use rayon::prelude::*;
use spa_analysis::Graph;
use spa_wasm::{Body, ConstantFacts, Constants, Live, Module, Offset};
use std::io::Write;

enum Facts {
    Constant(ConstantFacts),
    DeadStores(Vec<Offset>),
}

struct Analysed<'a> {
    body: &'a Body<'a>,
    blocks: usize,
    facts: Facts,
}

fn title(body: &Body<'_>) -> String {
    body.name().map_or_else(|| format!("func[{}]", body.index()), str::to_owned)
}

pub(crate) fn analyze(options: &Analyze, bytes: &[u8], out: &mut impl Write) -> Outcome {
    let (path, analysis) =
        (input::display(&options.file), options.analysis.unwrap_or(AnalysisName::Constant));
    let refuse = |reason: &dyn std::fmt::Display| Failure::new(format!("{path}: {reason}"));
    if !matches!(analysis, AnalysisName::Constant | AnalysisName::Live) {
        return Err(refuse(&format!(
            "the analyses of WebAssembly are `constant` and `live`, not `{analysis}`"
        )));
    }
    let unsupported = [
        (options.engine == Engine::Reference, "--engine reference"),
        (options.ignore_conditions, "--ignore-conditions"),
        (options.rounds, "--rounds"),
        (options.format == AnalyzeFormat::Html, "--format html"),
    ];
    if let Some((_, option)) = unsupported.iter().find(|(is_given, _)| *is_given) {
        return Err(refuse(&format!("`{option}` is for .tip programs, not for WebAssembly")));
    }

    let module = Module::parse(bytes).map_err(|error| refuse(&error))?;
    let bodies = select(&module, options.function.as_deref()).map_err(|reason| refuse(&reason))?;
    if options.format == AnalyzeFormat::Dot {
        let [body] = bodies[..] else {
            return Err(refuse(&"`--format dot` draws one function; choose it with `--function`"));
        };
        let function = body.lower().map_err(|error| refuse(&error))?;
        write!(
            out,
            "{}",
            dot::drawing(&function, &title(body), analysis).map_err(|error| refuse(&error))?
        )?;
        return Ok(Status::Success);
    }

    let progress = terminal::progress(bodies.len(), "functions");
    let analyse = |body| {
        let function = Body::lower(body).map_err(|error| refuse(&error))?;
        let facts = match analysis {
            AnalysisName::Live => Live::new(&function).dead_stores().map(Facts::DeadStores),
            _ => Constants::new(&function).facts().map(Facts::Constant),
        };
        progress.inc(1);
        Ok(Analysed {
            body,
            blocks: function.node_count(),
            facts: facts.map_err(|error| refuse(&format!("in {}: {error}", title(body))))?,
        })
    };
    // All results are gathered first, so that the error is the first in the file at any thread count.
    let results: Vec<Result<_, Failure>> =
        bodies.into_par_iter().with_max_len(8).map(analyse).collect();
    drop(progress);
    let functions = results.into_iter().collect::<Result<Vec<_>, _>>()?;
    match options.format {
        AnalyzeFormat::Json => report::write_json(&functions, analysis, out),
        _ => report::write_text(&functions, analysis, out),
    }?;
    Ok(Status::Success)
}

/// The functions with the name, or else the one with that index.
fn select<'a>(module: &'a Module<'a>, wanted: Option<&str>) -> Result<Vec<&'a Body<'a>>, String> {
    let Some(wanted) = wanted else { return Ok(module.bodies().iter().collect()) };
    let mut found: Vec<_> = module
        .bodies()
        .iter()
        .filter(|body| title(body) == wanted.trim_start_matches('$') || body.name() == Some(wanted))
        .collect();
    if found.is_empty() {
        found.extend(module.bodies().iter().find(|body| wanted.parse() == Ok(body.index())));
    }
    if found.is_empty() {
        Err(format!("the module defines no function with the name or index `{wanted}`"))
    } else {
        Ok(found)
    }
}
