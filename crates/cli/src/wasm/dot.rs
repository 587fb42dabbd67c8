//! One function's graph, with its states.

use crate::arguments::AnalysisName;
use spa_analysis::lattice::DenseMap;
use spa_analysis::{Dot, NodeId, SolveError, solve};
use spa_wasm::{Constants, Function, Live, Value};

pub(super) fn drawing(
    function: &Function,
    title: &str,
    analysis: AnalysisName,
) -> Result<String, SolveError> {
    let place = |node: NodeId| match function.bytes(node) {
        bytes if bytes.is_empty() => format!("B{node}"),
        bytes => format!("B{node} {}..{}", bytes.start, bytes.end),
    };
    let dot = || Dot::new(function).title(title).node_text(place);
    Ok(if analysis == AnalysisName::Live {
        let liveness = Live::new(function);
        dot()
            .states(&liveness, &solve(function, &liveness)?, |live| format!("live {live}"))
            .to_string()
    } else {
        let known = |state: &DenseMap<Value>| {
            let locals = state.iter().take(function.local_count()).enumerate();
            let known: Vec<_> = locals
                .filter_map(|(local, value)| Some(format!("local {local} = {}", value.value()?)))
                .collect();
            format!(
                "{{{}}}",
                known.chunks(4).map(|line| line.join(", ")).collect::<Vec<_>>().join(",\n  ")
            )
        };
        let constants = Constants::new(function);
        dot().states(&constants, &solve(function, &constants)?, known).to_string()
    })
}
