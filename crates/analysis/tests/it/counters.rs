//! An analysis to test the solver with: the range of each of some counters.

use spa_analysis::lattice::{DenseMap, Max, Min, WithBottom};
use spa_analysis::{Analysis, Direction, Edge, Flow, Location, NodeId};

pub(crate) type Range = WithBottom<(Min<i32>, Max<i32>)>;

pub(crate) fn range(low: i32, high: i32) -> Range {
    if low <= high { WithBottom::Value((Min(low), Max(high))) } else { WithBottom::Bottom }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Skip,
    Set(usize, i32),
    Add(usize, i32),
    Copy(usize, usize),
    /// Goes on only if the counter lies between the bounds.
    Require(usize, i32, i32),
}

#[derive(Clone, Debug)]
pub(crate) struct Counters {
    pub(crate) count: usize,
    pub(crate) direction: Direction,
    /// Values saturate at this magnitude.
    pub(crate) limit: i32,
    pub(crate) steps: Vec<Vec<Op>>,
    /// By source and successor index. A missing one does nothing.
    pub(crate) edges: Vec<Vec<Op>>,
}

impl Counters {
    pub(crate) fn forward(count: usize, steps: impl IntoIterator<Item = Op>) -> Self {
        let steps = steps.into_iter().map(|op| vec![op]).collect();
        Self { count, direction: Direction::Forward, limit: i32::MAX, steps, edges: Vec::new() }
    }

    fn apply(&self, op: Op, state: &mut DenseMap<Range>) -> Flow {
        let map = |of: usize, f: &dyn Fn(i32, i32) -> Range| match state[of] {
            WithBottom::Value((Min(low), Max(high))) => f(low, high),
            WithBottom::Bottom => WithBottom::Bottom,
        };
        // The extremes are where widening leaves a bound, and stand for infinity.
        let add = |bound: i32, n| {
            if bound.unsigned_abs() >= i32::MAX as u32 {
                bound
            } else {
                bound.saturating_add(n).clamp(-self.limit, self.limit)
            }
        };
        let (target, value) = match op {
            Op::Skip => return Flow::Taken,
            Op::Set(x, n) => (x, range(n, n)),
            Op::Add(x, n) => (x, map(x, &|low, high| range(add(low, n), add(high, n)))),
            Op::Copy(x, y) => (x, state[y]),
            Op::Require(x, from, to) => {
                (x, map(x, &|low, high| range(low.max(from), high.min(to))))
            }
        };
        state.set(target, value);
        Flow::taken_if(!matches!(op, Op::Require(..)) || value != WithBottom::Bottom)
    }
}

impl Analysis for Counters {
    type State = DenseMap<Range>;

    fn direction(&self) -> Direction {
        self.direction
    }

    fn bottom(&self) -> Self::State {
        DenseMap::filled(self.count, WithBottom::Bottom)
    }

    fn boundary(&self, node: NodeId) -> Self::State {
        let start = 1 + (node.index() % 2) as i32;
        DenseMap::filled(self.count, range(start, start))
    }

    fn steps(&self, node: NodeId) -> usize {
        self.steps.get(node.index()).map_or(0, Vec::len)
    }

    fn guard(&self, at: Location, state: &mut Self::State) -> Flow {
        match self.steps[at.node.index()][at.step] {
            op @ Op::Require(..) => self.apply(op, state),
            _ => Flow::Taken,
        }
    }

    fn transfer(&self, at: Location, state: &mut Self::State) {
        let _ = self.apply(self.steps[at.node.index()][at.step], state);
    }

    fn transfer_edge(&self, edge: Edge, state: &mut Self::State) -> Flow {
        let op = self.edges.get(edge.source.index()).and_then(|ops| ops.get(edge.index));
        self.apply(op.copied().unwrap_or(Op::Skip), state)
    }
}
