//! Searches for inputs that fail a check.
//!
//! Each outcome of each comparison is a goal, and the search keeps the inputs that came nearest to
//! it. It goes on from those in two ways. It *descends*: it nudges one input, sees how the distance
//! responds, and jumps to where that slope leads. And it *mutates* at random, from a fixed seed.

mod hints;
mod mutation;
mod shrink;
mod trial;

use super::obligations::{Key, Obligation, Obligations};
use super::{CheckKind, Verdict};
use fastrand::Rng;
use spa_lang::semantics::{Interpreter, Stop, StopReason};
use spa_lang::{Int, Program, Span};
use std::collections::VecDeque;
use std::rc::Rc;
use trial::{Approach, Goal, Pool, Table, Trial};

/// The steps that the brief and the thorough search may take in all.
const BRIEF_STEPS: u64 = 5_000;
const THOROUGH_STEPS: u64 = 1_500_000;
/// What a run costs beyond its steps.
const RUN_OVERHEAD: u64 = 30;
/// A run that is cut short is tried again at each length, that many times in all.
const LONGER_RUNS: [(u64, u32); 2] = [(50_000, 30), (4_000_000, 3)];
/// Products grow without end in some loops, and a step on such numbers is slow.
const MOST_BITS: usize = 2 * crate::NUMBER_BITS;

/// The inputs of a run, and the expression that read each.
struct Attempt {
    inputs: Vec<Int>,
    readers: Vec<Option<Span>>,
}

pub(super) struct Search<'p> {
    /// `None` if the program has no `main`, and so no runs.
    interpreter: Option<Interpreter<'p>>,
    pool: Pool,
    nearest: Table<Goal, (Approach, Rc<Attempt>)>,
    /// The goals that have come nearer, but are not reached.
    promising: VecDeque<Goal>,
    steps_left: u64,
    run_steps: u64,
    longer_runs: [(u64, u32); 2],
    deletions: u32,
    open: usize,
}

fn failed_check(stop: &Stop) -> Option<Key> {
    let kind = match stop.reason {
        StopReason::AssertionFailed => CheckKind::Assertion,
        StopReason::ZeroDivisor => CheckKind::Division,
        StopReason::Unassigned(_) => CheckKind::Unassigned,
        StopReason::Error(_) => CheckKind::Error,
        _ => return None,
    };
    Some((stop.span, kind))
}

impl<'p> Search<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        Self {
            interpreter: Interpreter::new(program)
                .ok()
                .map(|interpreter| interpreter.max_bits(MOST_BITS)),
            pool: Pool { rng: Rng::with_seed(0), numbers: Vec::new() },
            nearest: Table::default(),
            promising: VecDeque::new(),
            steps_left: 0,
            run_steps: 0,
            longer_runs: [(0, 0); 2],
            deletions: shrink::DELETIONS,
            open: 0,
        }
    }

    pub(super) fn briefly(&mut self, checks: &mut Obligations<'p>) {
        if checks.any_open() {
            self.pool.numbers = hints::literals(&checks.graphs);
            self.explore(checks, BRIEF_STEPS, 300);
        }
    }

    pub(super) fn thoroughly(&mut self, checks: &mut Obligations<'p>) {
        if checks.any_open() && self.interpreter.is_some() {
            self.pool.numbers.extend(hints::bounds(checks));
            self.longer_runs = LONGER_RUNS;
            self.promising = self.nearest.keys().copied().collect();
            self.explore(checks, THOROUGH_STEPS, 3_000);
        }
    }

    /// If one run uses none of its inputs and comes to an end, every run is that run or a part of it.
    /// So a check that it does not fail holds.
    pub(super) fn prove_by_only_run(&mut self, checks: &mut Obligations<'p>) {
        let Some(interpreter) = self.interpreter.filter(|_| checks.any_open()) else { return };
        let unused = hints::unused_inputs(&checks.graphs);
        let ignores_input = |readers: &[Option<Span>]| {
            readers
                .iter()
                .all(|reader| reader.is_some_and(|span| unused.binary_search(&span).is_ok()))
        };
        for steps in [1_000, LONGER_RUNS[1].0] {
            let mut trial = Trial::new(Vec::new(), &mut self.pool, steps as usize, false);
            let stop = interpreter.max_steps(steps).run_with(&mut trial).err();
            if !ignores_input(&trial.readers) {
                return;
            }
            let failed = stop.as_ref().and_then(failed_check);
            if failed.is_some()
                || stop.is_none_or(|stop| stop.reason == StopReason::AssumptionFailed)
            {
                let inputs = trial.inputs;
                self.refute(checks, failed, inputs);
                let passed = checks
                    .all
                    .iter_mut()
                    .filter(|(key, check)| check.is_open() && Some(**key) != failed);
                return passed.for_each(|(_, check)| check.verdict = Verdict::Proved);
            }
        }
    }

    fn explore(&mut self, checks: &mut Obligations<'p>, steps: u64, run_steps: u64) {
        let statements: usize = checks.graphs.iter().map(|cfg| cfg.all_statements().len()).sum();
        (self.steps_left, self.run_steps) =
            (steps + 10 * statements as u64, run_steps + 4 * statements as u64);
        self.open = checks.all.values().filter(|check| check.is_open()).count();
        self.attempt(checks, vec![Int::ZERO; 64]);
        while !self.is_over() {
            if let Some(goal) = self.promising.pop_front() {
                self.descend(checks, goal);
            }
            for _ in 0..8 {
                let plan = self.mutation();
                self.attempt(checks, plan);
            }
        }
    }

    fn is_over(&self) -> bool {
        self.steps_left == 0 || self.open == 0 || self.interpreter.is_none()
    }

    /// Runs on `plan` and whatever is made up after it, and returns how near it came to each goal.
    fn attempt(&mut self, checks: &mut Obligations<'p>, plan: Vec<Int>) -> Table<Goal, Approach> {
        let Some(interpreter) = self.interpreter.filter(|_| !self.is_over()) else {
            return Table::default();
        };
        let mut trial = Trial::new(plan, &mut self.pool, usize::MAX, true);
        let mut result = interpreter.max_steps(self.run_steps).run_with(&mut trial);
        let Trial { mut inputs, readers, approaches, steps, .. } = trial;
        self.steps_left = self.steps_left.saturating_sub(steps + RUN_OVERHEAD);
        inputs.truncate(readers.len());

        let attempt = Rc::new(Attempt { inputs: inputs.clone(), readers });
        for (goal, approach) in &approaches {
            if self.nearest.get(goal).is_none_or(|(best, _)| approach.distance < best.distance) {
                self.nearest.insert(*goal, (approach.clone(), attempt.clone()));
                self.promising.extend(Some(*goal).filter(|_| !approach.distance.is_zero()));
            }
        }
        for (steps, left) in &mut self.longer_runs {
            if *left > 0
                && result
                    .as_ref()
                    .is_err_and(|stop| matches!(stop.reason, StopReason::StepLimit(_)))
            {
                *left -= 1;
                let mut trial = Trial::new(inputs, &mut self.pool, 20_000, false);
                result = interpreter.max_steps(*steps).run_with(&mut trial);
                inputs = trial.inputs;
            }
        }
        self.refute(checks, result.err().as_ref().and_then(failed_check), inputs);
        approaches
    }

    /// If the check is open, replays the inputs, makes them simpler, and gives the verdict.
    fn refute(&mut self, checks: &mut Obligations<'p>, failed: Option<Key>, inputs: Vec<Int>) {
        let check = failed
            .and_then(|key| checks.all.get_mut(&key))
            .filter(|check| Obligation::is_open(check));
        let (Some(check), Some(interpreter)) = (check, self.interpreter) else { return };
        let replay = |inputs: &[Int], steps| {
            let mut rest = inputs.iter().cloned();
            let stop = interpreter.max_steps(steps).run(rest.by_ref()).result.err();
            (stop.as_ref().and_then(failed_check) == failed)
                .then(|| inputs[..inputs.len() - rest.len()].to_vec())
        };
        let Some(replayed) = replay(&inputs, spa_lang::limits::STEPS) else { return };
        let steps = self.run_steps.min(5_000);
        let inputs = shrink::shrunk(replayed, &mut self.deletions, |inputs| replay(inputs, steps));
        check.verdict = Verdict::Refuted { inputs };
        self.open = self.open.saturating_sub(1);
    }

    /// Moves one input at a time toward `goal`: the latest before the comparison, and the first.
    fn descend(&mut self, checks: &mut Obligations<'p>, goal: Goal) {
        self.promising.retain(|other| *other != goal);
        let (start, base) = self.nearest[&goal].clone();
        let read = start.inputs_read;
        for position in (0..read).rev().filter(|&position| position < 8 || position + 8 >= read) {
            for nudge in [1, -1, 4, -4, 64, -64].map(Int::from) {
                if self.is_over() || self.nearest[&goal].0.distance.is_zero() {
                    return;
                }
                let mut moved = |by: Int| {
                    let mut plan = base.inputs.clone();
                    plan[position] = &plan[position] + &by;
                    self.attempt(checks, plan).swap_remove(&goal).map(|approach| approach.distance)
                };
                let gain = moved(nudge.clone()).map(|distance| &start.distance - &distance);
                if let Some(gain) = gain.filter(|gain| !gain.is_zero()) {
                    // On a curve the jump overshoots, so it is halved until it helps.
                    let mut jump = start.distance.div_ceil(&gain) * nudge;
                    for _ in 0..12 {
                        if jump.is_zero()
                            || moved(jump.clone()).is_some_and(|distance| distance < start.distance)
                        {
                            break;
                        }
                        jump = jump.checked_div(&Int::from(2)).unwrap_or_default();
                    }
                    break;
                }
            }
        }
    }

    /// A plan near one of the best so far, or an empty one.
    fn mutation(&mut self) -> Vec<Int> {
        if self.nearest.is_empty() || self.pool.rng.u32(0..4) == 0 {
            return Vec::new();
        }
        let [base, other] =
            [(); 2].map(|()| self.nearest[self.pool.rng.usize(..self.nearest.len())].1.clone());
        mutation::of(&base, &other, &mut self.pool)
    }
}
