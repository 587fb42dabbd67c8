//! The set analyses against runs, and on examples.

use crate::engines::on_all_programs;
use spa_analysis::lang::location;
use spa_analysis::solve;
use spa_domains::sets::*;
use spa_lang::semantics::{Event, Store};
use spa_lang::strategies::Case;
use spa_lang::{Expr, LineIndex, Program, Stmt, StmtKind, cfg::Cfg};
use spa_lattice::laws::Law;

/// The members before and after each statement.
fn table(cfg: &Cfg<'_>, analysis: &impl SetAnalysis) -> Vec<[Vec<String>; 2]> {
    let solution = solve(cfg, analysis).unwrap();
    let mut cursor = solution.cursor(analysis);
    let places = cfg.all_statements().iter().map(|stmt| location(cfg, stmt.id()));
    places
        .map(|at| {
            [
                analysis.members(cursor.before(at).unwrap()),
                analysis.members(cursor.after(at).unwrap()),
            ]
        })
        .collect()
}

/// The graph of `main`, the steps that its run took there, and whether it came to the end.
fn steps(case: &Case) -> (Cfg<'_>, Vec<(&Stmt, Store)>, bool) {
    let (mut steps, mut depth) = (Vec::new(), 0);
    let run = case.interpreter().unwrap().trace(case.inputs.clone(), |event| match event {
        Event::Enter(_) => depth += 1,
        Event::Leave(_) => depth -= 1,
        Event::Before { stmt, store, .. } if depth == 1 => steps.push((stmt, store.clone())),
        _ => {}
    });
    (Cfg::new(case.program.function("main").unwrap()), steps, run.result.is_ok())
}

/// Whether `steps` compute the expression `text` before they assign to one of its variables.
fn computes<'a>(text: &str, cfg: &Cfg<'_>, effects: impl Iterator<Item = Effect<'a>>) -> bool {
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).collect();
    for effect in effects {
        match effect {
            Effect::Evaluates(expr)
                if expr.subexpressions().any(|part| part.to_string() == text) =>
            {
                return true;
            }
            Effect::Assigns(var) if words.contains(&cfg.function().name_of(var)) => return false,
            _ => {}
        }
    }
    false
}

enum Effect<'a> {
    Evaluates(&'a Expr),
    Assigns(spa_lang::Var),
}

fn effects<'a>(steps: &[(&'a Stmt, Store)]) -> impl DoubleEndedIterator<Item = Effect<'a>> {
    let each = steps.iter().flat_map(|(stmt, _)| stmt.effects());
    each.flat_map(|(target, expr)| [Some(Effect::Evaluates(expr)), target.map(Effect::Assigns)])
        .flatten()
}

#[test]
fn changing_a_dead_variable_changes_no_output() {
    on_all_programs(
        Law::new("dead variables do not matter", "x = 12345 where x is dead keeps the run"),
        150,
        |case| {
            let cfg = Cfg::new(case.program.function("main").unwrap());
            let mut source = case.program.source().to_owned();
            for (stmt, [live, _]) in
                cfg.all_statements().iter().zip(table(&cfg, &Live::new(&cfg))).rev()
            {
                let names = cfg.function().variables().map(|var| cfg.function().name_of(var));
                let dead = names.filter(|name| {
                    !live.iter().any(|each| each == name)
                        && !matches!(stmt.kind(), StmtKind::Declare(_))
                });
                source.insert_str(
                    stmt.span().range().start,
                    &dead.map(|name| format!("{name} = 12345; ")).collect::<String>(),
                );
            }
            // A statement put in front of an `else if` would end the chain.
            if case.program.source().contains("else if") {
                return true;
            }
            let original = case.interpreter().unwrap().run(case.inputs.clone());
            let changed = Case::new(Program::parse(&source).unwrap(), []);
            let run = changed.interpreter().unwrap().max_steps(4_000).run(case.inputs.clone());
            run.outputs.starts_with(&original.outputs)
                && (original.result.is_err() || run.result == original.result)
        },
    );
}

#[test]
fn initialized_variables_have_values_and_the_last_assignment_reaches() {
    on_all_programs(
        Law::new(
            "forward facts are true",
            "initialized ⊆ assigned, and each last assignment is reaching",
        ),
        150,
        |case| {
            let ((cfg, steps, _), lines) = (steps(case), LineIndex::new(case.program.source()));
            let (initialized, reaching) =
                (table(&cfg, &Initialized::new(&cfg)), table(&cfg, &Reaching::new(&cfg, &lines)));
            let mut last = std::collections::BTreeMap::new();
            steps.iter().all(|(stmt, store)| {
                let holds = initialized[stmt.id().index()][0]
                    .iter()
                    .all(|name| store.get(cfg.function().variable(name).unwrap()).is_some())
                    && last
                        .values()
                        .all(|definition| reaching[stmt.id().index()][0].contains(definition));
                for (var, value) in
                    stmt.effects().filter_map(|(target, value)| Some((target?, value)))
                {
                    last.insert(
                        var,
                        format!(
                            "{} = {value} @ {}",
                            cfg.function().name_of(var),
                            lines.start(stmt.span())
                        ),
                    );
                }
                holds
            })
        },
    );
}

#[test]
fn available_expressions_were_computed_and_very_busy_ones_will_be() {
    on_all_programs(
        Law::new("expression facts are true", "each is computed with no assignment in between"),
        80,
        |case| {
            let (cfg, steps, ended) = steps(case);
            let (available, busy) =
                (table(&cfg, &Available::new(&cfg)), table(&cfg, &VeryBusy::new(&cfg)));
            steps.iter().enumerate().take(40).all(|(now, (stmt, _))| {
                available[stmt.id().index()][0]
                    .iter()
                    .all(|text| computes(text, &cfg, effects(&steps[..now]).rev()))
                    && (!ended
                        || busy[stmt.id().index()][0]
                            .iter()
                            .all(|text| computes(text, &cfg, effects(&steps[now..]))))
            })
        },
    );
}

#[test]
fn inputs_calls_and_skipped_operands_are_neither_available_nor_very_busy() {
    let program = Program::parse(
        "main(a, b) { output (a + b) * input + main(a - 1, -2); output a < 0 && b / a; return 0; }",
    )
    .unwrap();
    let cfg = Cfg::new(&program.functions()[0]);
    let expected = ["a + b", "a - 1", "a < 0", "a < 0 && b / a"];
    assert_eq!(table(&cfg, &Available::new(&cfg))[2][0], expected);
    assert_eq!(table(&cfg, &VeryBusy::new(&cfg))[0][0], expected);
}

#[test]
fn the_sets_are_no_larger_or_smaller_than_their_equations_say() {
    let program = Program::parse(
        "x = input;\ny = 1;\nwhile (x > 0) {\nz = x * 2;\ny = z;\nx = x - 1;\n}\noutput y;",
    )
    .unwrap();
    let (cfg, lines) = (Cfg::new(&program.functions()[0]), LineIndex::new(program.source()));
    let live: Vec<_> =
        table(&cfg, &Live::new(&cfg)).iter().map(|[before, _]| before.concat()).collect();
    assert_eq!(live, ["", "x", "xy", "x", "xz", "xy", "y"]);
    assert_eq!(table(&cfg, &Initialized::new(&cfg))[6][0], ["x", "y"]);
    assert_eq!(
        table(&cfg, &Reaching::new(&cfg, &lines))[5][1],
        ["x = x - 1 @ 6:1", "y = z @ 5:1", "z = x * 2 @ 4:1"]
    );
    assert_eq!(table(&cfg, &VeryBusy::new(&cfg))[3][0], ["x * 2", "x - 1"]);
}
