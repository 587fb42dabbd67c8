//! Tests a whole analysis against runs of the big-step semantics.

use super::ANALYSIS_IS_SOUND;
use crate::lang::{Contradiction, Forward, StateDomain, location};
use spa_lang::cfg::Cfg;
use spa_lang::semantics::Event;
use spa_lang::strategies::{Case, case};
use spa_lang::{Int, LineIndex, Program, Span, Stmt};
use spa_lattice::laws::{Failure, Outcome, Sampling, Suite};
use std::fmt;

/// Generated programs are small, so a solver that needs more visits than this is not going to stop.
const VISITS: u64 = 200_000;

/// A run that an analysis does not cover. *Feature `proptest`.*
///
/// It prints as a program to paste into a file, with the rest in comments.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The program.
    pub program: Program,
    /// The inputs that the run had read by then.
    pub inputs: Vec<Int>,
    /// The line of the statement, from 1.
    pub line: usize,
    /// Whether the claim is about the state after the statement, and not before it.
    pub is_after: bool,
    /// What the analysis claims there, and what the run shows.
    pub contradiction: Contradiction,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            program,
            inputs,
            line,
            is_after,
            contradiction: Contradiction { claim, actual },
        } = self;
        writeln!(f, "{}", program.source().trim_end())?;
        let inputs: Vec<_> = inputs.iter().map(Int::to_string).collect();
        writeln!(
            f,
            "// inputs: {}",
            if inputs.is_empty() { "none".to_owned() } else { inputs.join(",") }
        )?;
        write!(
            f,
            "// {} line {line}, the analysis claims that {claim}, but {actual}",
            if *is_after { "after" } else { "before" }
        )
    }
}

impl fmt::Debug for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "this program:\n{self}")
    }
}

/// Checks a domain on programs and inputs of your own. *Feature `proptest`.*
///
/// `domain` makes the domain for a function; for a [`ValueDomain`](crate::lang::ValueDomain) `V` it
/// is `Values::<V>::new`. Every store before and after a statement must be covered, in called
/// functions too, and in runs that stop or are cut short after 400 steps.
///
/// # Errors
///
/// A store that is not covered, or an analysis that does not end; or no run took a step.
pub fn check_soundness<D: StateDomain>(
    domain: impl Fn(&Cfg<'_>) -> D,
    cases: &[Case],
) -> Result<(), Failure<Counterexample>> {
    suite(domain).check(cases.iter().cloned())
}

/// [`check_soundness`] on generated programs and inputs. *Feature `proptest`.*
///
/// The example `find_unsound_domain` of `spa-domains` shows it finding a mistake.
///
/// # Errors
///
/// As there, with a shrunk program.
pub fn check_soundness_sampled<D: StateDomain>(
    domain: impl Fn(&Cfg<'_>) -> D,
    sampling: Sampling,
) -> Result<(), Failure<Counterexample>> {
    suite(domain).check_sampled(case(), sampling)
}

fn suite<'a, D: StateDomain>(
    domain: impl Fn(&Cfg<'_>) -> D + 'a,
) -> Suite<'a, Case, Counterexample> {
    Suite::new().law(ANALYSIS_IS_SOUND, move |case| compare(case, &domain))
}

/// One function's result, with the states before and after each statement.
struct Table<'a, D: StateDomain> {
    analysis: Forward<'a, D>,
    states: Vec<[Option<D::State>; 2]>,
}

fn compare<D: StateDomain>(case: &Case, domain: impl Fn(&Cfg<'_>) -> D) -> Outcome<Counterexample> {
    let counterexample = |span: Span, is_after, contradiction, inputs_read| Counterexample {
        program: case.program.clone(),
        inputs: case.inputs[..inputs_read].to_vec(),
        line: LineIndex::new(case.program.source()).start(span).line,
        is_after,
        contradiction,
    };
    let graphs: Vec<_> = case.program.functions().iter().map(Cfg::new).collect();
    let mut tables = Vec::new();
    for cfg in &graphs {
        let analysis = Forward::new(cfg, domain(cfg));
        let solution = match analysis.domain().solver(cfg).budget(VISITS).solve(cfg, &analysis) {
            Ok(solution) => solution,
            Err(error) => {
                let span = cfg.function().body().first().map(Stmt::span).unwrap_or_default();
                let contradiction = Contradiction::new(
                    "its iteration ends",
                    format!("{error}; does the domain's solver widen?"),
                );
                return Outcome::Broken(counterexample(span, false, contradiction, 0));
            }
        };
        let mut cursor = solution.cursor(&analysis);
        let places = cfg.all_statements().iter().map(|stmt| location(cfg, stmt.id()));
        let states =
            places.map(|at| [cursor.before(at).cloned(), cursor.after(at).cloned()]).collect();
        tables.push(Table { analysis, states });
    }

    let Some(interpreter) = case.interpreter() else { return Outcome::Vacuous };
    let (mut calls, mut outcome, inputs_read) =
        (Vec::new(), Outcome::Vacuous, std::cell::Cell::new(0));
    let inputs = case.inputs.iter().cloned().inspect(|_| inputs_read.set(inputs_read.get() + 1));
    interpreter.trace(inputs, |event| {
        let (stmt, store, is_after) = match event {
            Event::Enter(function) => {
                return calls
                    .extend(graphs.iter().position(|cfg| std::ptr::eq(cfg.function(), function)));
            }
            Event::Leave(_) => return calls.truncate(calls.len() - 1),
            Event::Before { stmt, store, .. } => (stmt, store, false),
            Event::After { stmt, store, .. } => (stmt, store, true),
            _ => return,
        };
        let (Some(&function), false) = (calls.last(), matches!(outcome, Outcome::Broken(_))) else {
            return;
        };
        let Table { analysis, states } = &tables[function];
        let contradiction = match &states[stmt.id().index()][usize::from(is_after)] {
            Some(state) => {
                analysis.domain().contradiction(graphs[function].function(), state, store)
            }
            None => Some(Contradiction::new("no run gets there", "this one does")),
        };
        outcome = contradiction.map_or(Outcome::Holds, |found| {
            Outcome::Broken(counterexample(stmt.span(), is_after, found, inputs_read.get()))
        });
    });
    outcome
}
