//! Runs a relational domain on programs, at a cost that grows only linearly with their size.
//!
//! An octagon over 1,000 variables has four million entries, and nearly all say nothing. So the
//! variables are divided into small *packs*, by how the program uses them together, and each pack
//! has a relation of its own. Each variable also has its own value in a [`Scalar`] domain. That
//! carries what is known from one pack to another, and follows the operators that are not linear.
//!
//! Here a variable that is not assigned may be anything.

mod exchange;
mod facts;
mod linearise;
mod packs;
mod scalar;

pub use scalar::Scalar;

use crate::interval::Interval;
use crate::linear::{Linear, NumericDomain};
use crate::reduced::Strided;
use linearise::Form;
use packs::Packs;
use spa_analysis::lang::{Contradiction, StateDomain, ValueDomain, Values, widening_solver};
use spa_analysis::{Flow, Solver};
use spa_lang::semantics::Store;
use spa_lang::{ArithOp, CmpOp, Expr, Function, Int, Var, cfg::Cfg};
use spa_lattice::{BitSet, Bottom, DenseMap, JoinSemilattice, MeetSemilattice, Narrow, Top, Widen};

/// The [`StateDomain`] with a relation in `N` for each pack, and a value in `V` for each variable.
///
/// ```
/// use spa_domains::analysis::lang::Forward;
/// use spa_domains::lang::{Program, cfg::Cfg};
/// use spa_domains::{Inspect, interval::Interval, octagon::Octagon, relational::Relational};
///
/// let program = Program::parse("x = input; y = x; while (input) { y = y + 1; }")?;
/// let function = &program.functions()[0];
/// let cfg = Cfg::new(function);
/// let analysis = Forward::new(&cfg, Relational::<Octagon, Interval>::new(&cfg));
/// let solution = analysis.solve()?;
///
/// let at_exit = solution.state(cfg.exit().into()).unwrap();
/// let variables: Vec<_> = function.variables().collect();
/// assert_eq!(analysis.domain().facts(function, at_exit, &variables), ["x - y <= 0"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Relational<N, V> {
    packs: Packs,
    scalars: Values<V>,
    entry: Relations<N, V>,
}

/// A state of [`Relational`]. Read it through [`Inspect`](crate::Inspect) or [`Relational::bounds`].
#[derive(Clone, Debug, PartialEq, JoinSemilattice, Widen, Narrow)]
pub struct Relations<N, V> {
    values: DenseMap<V>,
    packs: DenseMap<N>,
    unassigned: BitSet,
}

impl<N: NumericDomain, V: Scalar> Relational<N, V> {
    /// The domain for the function of `cfg`, with smaller packs for a larger function.
    pub fn new(cfg: &Cfg<'_>) -> Self {
        Self::with_pack_size(cfg, if cfg.all_statements().len() <= 300 { 12 } else { 6 })
    }

    /// The domain with at most `size` variables in a pack.
    pub fn with_pack_size(cfg: &Cfg<'_>, size: usize) -> Self {
        let (function, packs) = (cfg.function(), Packs::new(cfg, size));
        let mut unassigned = BitSet::full(function.variables().len());
        unassigned.remove_range(0..function.parameters().len());
        let entry = Relations {
            values: DenseMap::filled(function.variables().len(), V::top()),
            packs: packs.members.iter().map(|members| N::unconstrained(members.len())).collect(),
            unassigned,
        };
        Self { packs, scalars: Values::new(cfg), entry }
    }

    /// An interval that holds the value of `linear`, over the function's variables, in each store of `state`.
    pub fn bounds(&self, state: &Relations<N, V>, linear: &Linear) -> Interval {
        self.linear_value(state, linear).first().clone()
    }

    /// Tells the packs that the value of `form` lies in `range`.
    fn confine(&self, state: &mut Relations<N, V>, form: &Form, range: &Interval) {
        let scaled =
            Interval::arithmetic(ArithOp::Mul, range, &Interval::constant(&form.denominator));
        let range = Interval::arithmetic(ArithOp::Sub, &scaled, form.error.first());
        for pack in self.packs.packs_of(form.linear.terms().map(|(var, _)| var)) {
            let (inside, outside) = self.split(pack, &form.linear);
            let range =
                Interval::arithmetic(ArithOp::Sub, &range, state.estimate(&outside).first());
            state.update_pack(pack, |relation| {
                inside.within(&range).for_each(|bound| relation.assume(&bound));
            });
        }
    }

    /// Tells the pack of `target`, if it has one, that it now has the value of `form`.
    fn relate(&self, state: &mut Relations<N, V>, target: Var, form: Form) {
        let Some(pack) = self.packs.pack_of(target) else { return };
        let (itself, local) = (Linear::variable(target), self.packs.local(target));
        if form.denominator == Int::ONE {
            let (inside, outside) = self.split(pack, &form.linear);
            let error = Strided::arithmetic(ArithOp::Add, &state.estimate(&outside), &form.error);
            return state.update_pack(pack, |relation| {
                relation.assign_within(local, &inside, error.first());
            });
        }
        let reads_itself = !form.linear.coefficient(target).is_zero();
        let change = form.minus(Form::exact(itself));
        if reads_itself {
            let step = self.value(state, &change);
            state.update_pack(pack, |relation| {
                relation.assign_within(local, &Linear::variable(local), step.first());
            });
        } else {
            state.update_pack(pack, |relation| relation.forget(local));
            state.values.set(target.index(), V::top());
            self.confine(state, &change, &Interval::new(0, 0));
        }
    }
}

impl<N: NumericDomain, V: Scalar> StateDomain for Relational<N, V> {
    type State = Relations<N, V>;

    fn bottom(&self) -> Self::State {
        Relations {
            values: self.scalars.bottom(),
            packs: self.packs.members.iter().map(|members| N::empty(members.len())).collect(),
            unassigned: BitSet::empty(self.entry.values.len()),
        }
    }

    fn entry(&self) -> Self::State {
        self.entry.clone()
    }

    fn assign(&self, state: &mut Self::State, target: Var, expr: &Expr) {
        // An exchange that finds no store leaves a ⊥ behind, which the next test reports.
        for pack in self.packs.packs_of(expr.reads()) {
            self.exchange(state, pack);
        }
        let form = self.linearise(state, expr);
        let direct = spa_analysis::lang::evaluate(expr, &|var| &state.values[var.index()]);
        let value = V::from_strided(self.value(state, &form)).meet(&direct);
        self.relate(state, target, form);
        state.values.set(target.index(), value);
        state.unassigned.remove(target.index());
        if let Some(pack) = self.packs.pack_of(target) {
            self.exchange(state, pack);
        }
    }

    fn assume(&self, state: &mut Self::State, op: CmpOp, left: &Expr, right: &Expr) -> Flow {
        let packs = self.packs.packs_of(left.reads().chain(right.reads()));
        if !packs.iter().all(|&pack| self.settle(state, pack)) {
            return Flow::Infeasible;
        }
        let difference = self.linearise(state, left).minus(self.linearise(state, right));
        let known = self.value(state, &difference);
        let wanted = Strided::refine(op, &known, &Strided::constant(&Int::ZERO)).0;
        if wanted.is_bottom() || !self.scalars.assume(&mut state.values, op, left, right).is_taken()
        {
            return Flow::Infeasible;
        }
        // A bound that has not moved is no news, and would only make the relation larger.
        let (low, high) = (wanted.first().low(), wanted.first().high());
        let mut range = Interval::top();
        if low > known.first().low()
            || wanted.first().value().is_some()
            || matches!(op, CmpOp::Gt | CmpOp::Ge)
        {
            range.meet_assign(&Interval::at_least(low.clone()));
        }
        if high < known.first().high()
            || wanted.first().value().is_some()
            || matches!(op, CmpOp::Lt | CmpOp::Le)
        {
            range.meet_assign(&Interval::at_most(high.clone()));
        }
        self.confine(state, &difference, &range);
        Flow::taken_if(packs.iter().all(|&pack| self.settle(state, pack)))
    }

    fn contradiction(
        &self,
        function: &Function,
        state: &Self::State,
        store: &Store,
    ) -> Option<Contradiction> {
        self.scalars
            .contradiction(function, &state.values, store)
            .or_else(|| self.broken_relation(function, state, store))
    }

    fn solver<'a>(&self, cfg: &Cfg<'_>) -> Solver<'a, Self::State> {
        widening_solver(cfg)
    }
}
