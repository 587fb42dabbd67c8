//! The problems on our solver, as any user would write them.

use crate::problems::{Environment, Problem, Value, Variables};
use spa_analysis::lattice::{BitSet, DenseMap};
use spa_analysis::{Analysis, Direction, Edge, Flow, Location, NodeId};

impl Environment for DenseMap<Value> {
    #[inline]
    fn read(&self, variable: usize) -> Value {
        self[variable]
    }

    #[inline]
    fn write(&mut self, variable: usize, value: Value) {
        self.set(variable, value);
    }
}

impl Variables for BitSet {
    #[inline]
    fn add(&mut self, variable: usize) {
        self.insert(variable);
    }

    #[inline]
    fn delete(&mut self, variable: usize) {
        self.remove(variable);
    }
}

pub(crate) struct Constants<'a, P>(pub(crate) &'a P);

impl<P: Problem> Analysis for Constants<'_, P> {
    type State = DenseMap<Value>;

    fn bottom(&self) -> Self::State {
        DenseMap::filled(self.0.variables(), Value::Bottom)
    }

    fn boundary(&self, _: NodeId) -> Self::State {
        let mut state = DenseMap::filled(self.0.variables(), Value::Top);
        self.0.enter(&mut state);
        state
    }

    fn transfer(&self, at: Location, state: &mut Self::State) {
        self.0.propagate(at.node, state);
    }

    #[inline]
    fn transfer_edge(&self, edge: Edge, state: &mut Self::State) -> Flow {
        Flow::taken_if(self.0.is_taken(edge, state))
    }
}

pub(crate) struct Liveness<'a, P>(pub(crate) &'a P);

impl<P: Problem> Analysis for Liveness<'_, P> {
    type State = BitSet;

    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn bottom(&self) -> BitSet {
        BitSet::empty(self.0.variables())
    }

    fn boundary(&self, _: NodeId) -> BitSet {
        self.bottom()
    }

    fn transfer(&self, at: Location, live: &mut BitSet) {
        self.0.enliven(at.node, live);
    }
}
