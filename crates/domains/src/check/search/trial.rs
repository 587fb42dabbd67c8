//! One run of the search: where its inputs come from, and what it learns.

use fastrand::Rng;
use foldhash::fast::FixedState;
use indexmap::IndexMap;
use spa_lang::semantics::{Event, Host};
use spa_lang::{CmpOp, Expr, Int, Span};
use std::ops::ControlFlow;

/// An outcome of a comparison, by its place and its truth.
pub(super) type Goal = (Span, bool);

pub(super) type Table<K, V> = IndexMap<K, V, FixedState>;

/// How near a run came to a goal.
#[derive(Clone)]
pub(super) struct Approach {
    /// By how much an operand would have had to differ. 0 if the goal was reached.
    pub(super) distance: Int,
    /// How many inputs had been read by then.
    pub(super) inputs_read: usize,
}

/// How one `input` expression is answered: `usual`, and `other` at the times given by `switch`.
struct Habit {
    usual: Int,
    other: Int,
    switch: Switch,
    count: u64,
}

enum Switch {
    From(u64),
    Every(u64),
    OneIn(u32),
    /// A new number each time.
    Always,
}

/// The numbers worth trying, and the dice that choose among them.
pub(super) struct Pool {
    pub(super) rng: Rng,
    pub(super) numbers: Vec<Int>,
}

impl Pool {
    pub(super) fn draw(&mut self) -> Int {
        let known = |pool: &mut Self| pool.numbers[pool.rng.usize(..pool.numbers.len())].clone();
        match self.rng.u32(0..16) {
            0..3 => Int::from(self.rng.i32(0..=1)),
            3..6 => Int::from(self.rng.i32(-3..=6)),
            6..10 => known(self),
            10..12 => known(self) + Int::from(self.rng.i32(-2..=2)),
            12 => -known(self),
            13 => known(self) + known(self),
            _ => {
                let most = 1 << self.rng.u32(3..11);
                Int::from(self.rng.i32(-most / 2..=most))
            }
        }
    }

    fn habit(&mut self) -> Habit {
        let count = self.draw().abs().to_i128().map_or(1, |count| count.clamp(1, 1 << 20) as u64);
        let switch = match self.rng.u32(0..8) {
            0..3 => Switch::From(count),
            3 => Switch::Every(count + 1),
            4..6 => Switch::OneIn(2 << self.rng.u32(0..6)),
            _ => Switch::Always,
        };
        let (usual, other) = (self.draw(), if self.rng.bool() { Int::ZERO } else { self.draw() });
        Habit { usual, other, switch, count: 0 }
    }
}

/// Gives the planned inputs, then makes more up.
pub(super) struct Trial<'a> {
    pub(super) inputs: Vec<Int>,
    /// The `input` expression that read each, or `None` for a parameter.
    pub(super) readers: Vec<Option<Span>>,
    pub(super) approaches: Table<Goal, Approach>,
    pub(super) steps: u64,
    pub(super) most_inputs: usize,
    /// Whether to keep `approaches`, which more than doubles the cost.
    pub(super) observes: bool,
    pool: &'a mut Pool,
    habits: Table<Option<Span>, Habit>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(
        planned: Vec<Int>,
        pool: &'a mut Pool,
        most_inputs: usize,
        observes: bool,
    ) -> Self {
        Self {
            inputs: planned,
            readers: Vec::new(),
            approaches: Table::default(),
            steps: 0,
            most_inputs,
            observes,
            pool,
            habits: Table::default(),
        }
    }
}

/// By how much `difference` must change for `difference op 0` to hold.
fn distance(op: CmpOp, difference: &Int) -> Int {
    match op {
        _ if op.holds(difference, &Int::ZERO) => Int::ZERO,
        CmpOp::Lt | CmpOp::Gt | CmpOp::Ne => difference.abs() + Int::ONE,
        CmpOp::Le | CmpOp::Ge | CmpOp::Eq => difference.abs(),
    }
}

impl<'p> Host<'p> for Trial<'_> {
    fn input(&mut self, at: Option<&'p Expr>) -> Option<Int> {
        let (position, reader) = (self.readers.len(), at.map(Expr::span));
        if position == self.most_inputs {
            return None;
        }
        self.readers.push(reader);
        if position == self.inputs.len() {
            let habit = self.habits.entry(reader).or_insert_with(|| self.pool.habit());
            habit.count += 1;
            let pick =
                |switches: bool| if switches { habit.other.clone() } else { habit.usual.clone() };
            self.inputs.push(match habit.switch {
                Switch::From(count) if reader.is_some() => pick(habit.count > count),
                Switch::Every(count) if reader.is_some() => pick(habit.count.is_multiple_of(count)),
                Switch::OneIn(count) if reader.is_some() => pick(self.pool.rng.u32(..count) == 0),
                _ => self.pool.draw(),
            });
        }
        Some(self.inputs[position].clone())
    }

    fn output(&mut self, _: Int) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    #[inline]
    fn observe(&mut self, event: Event<'_, 'p>) {
        match event {
            Event::Before { .. } => self.steps += 1,
            Event::Compare { expr, op, left, right, .. } if self.observes => {
                let difference = left - right;
                for (truth, op) in [(true, op), (false, op.negated())] {
                    let new = Approach {
                        distance: distance(op, &difference),
                        inputs_read: self.readers.len(),
                    };
                    let old =
                        self.approaches.entry((expr.span(), truth)).or_insert_with(|| new.clone());
                    if new.distance < old.distance {
                        *old = new;
                    }
                }
            }
            _ => {}
        }
    }
}
