//! The problems on SPARTA.

use crate::problems::{Environment, Problem, Value, Variables};
use smallvec::SmallVec;
use spa_analysis::lattice::{JoinSemilattice, MeetSemilattice};
use spa_analysis::{Edge, Graph, NodeId};
use sparta::datatype::{
    AbstractDomain, AbstractEnvironment, PowersetLattice, SetAbstractDomainOps, SetElementOps,
};
use sparta::fixpoint_iter::{FixpointIteratorTransformer, MonotonicFixpointIterator};

/// A graph with predecessors and one entry, as SPARTA needs it. Making it is not timed.
pub(crate) struct Prepared {
    entry: u32,
    edges: Vec<(u32, u32, Option<Edge>)>,
    successors: Vec<SmallVec<[u32; 4]>>,
    predecessors: Vec<SmallVec<[u32; 4]>>,
}

fn edges(graph: &impl Graph, source: NodeId) -> impl Iterator<Item = Edge> {
    graph
        .successors(source)
        .enumerate()
        .map(move |(index, target)| Edge::new(source, index, target))
}

impl Prepared {
    fn new(node_count: usize, entry: usize) -> Self {
        Self {
            entry: entry as u32,
            edges: Vec::new(),
            successors: vec![SmallVec::new(); node_count],
            predecessors: vec![SmallVec::new(); node_count],
        }
    }

    fn link(&mut self, from: usize, to: usize, edge: Option<Edge>) {
        self.successors[from].push(self.edges.len() as u32);
        self.predecessors[to].push(self.edges.len() as u32);
        self.edges.push((from as u32, to as u32, edge));
    }

    fn mark_reached(&self, from: usize, reached: &mut [bool]) {
        let mut waiting = vec![from];
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut reached[node], true) {
                waiting.extend(
                    self.successors[node].iter().map(|&edge| self.edges[edge as usize].1 as usize),
                );
            }
        }
    }

    pub(crate) fn forward(graph: &impl Graph) -> Self {
        let mut prepared = Self::new(graph.node_count(), 0);
        for edge in (0..graph.node_count()).flat_map(|node| edges(graph, NodeId::new(node))) {
            prepared.link(edge.source.index(), edge.target.index(), Some(edge));
        }
        prepared
    }

    /// The reachable part reversed, from one new node that leads to each exit and each endless loop.
    pub(crate) fn backward(graph: &impl Graph) -> Self {
        let count = graph.node_count();
        let mut is_live = vec![false; count];
        Self::forward(graph).mark_reached(0, &mut is_live);
        let live = || (0..count).filter(|&node| is_live[node]).map(NodeId::new);
        let mut prepared = Self::new(count + 1, count);
        live()
            .flat_map(|node| edges(graph, node))
            .for_each(|edge| prepared.link(edge.target.index(), edge.source.index(), None));
        let mut reached = vec![false; count + 1];
        for node in
            live().filter(|&node| graph.is_exit(node)).chain(live().rev()).map(NodeId::index)
        {
            if !reached[node] {
                prepared.link(count, node, None);
                prepared.mark_reached(node, &mut reached);
            }
        }
        prepared
    }

    /// Solves it, and hands over a way to read the state that flows into each node.
    fn solve<D: AbstractDomain, T>(
        &self,
        transformer: impl FixpointIteratorTransformer<Self, D>,
        start: D,
        read: impl FnOnce(&dyn Fn(usize) -> D) -> T,
    ) -> T {
        let mut iterator =
            MonotonicFixpointIterator::new(self, self.successors.len(), transformer, self);
        iterator.run(start);
        read(&|node| iterator.get_entry_state_at(node as u32).into_owned())
    }
}

impl sparta::graph::Graph for Prepared {
    type NodeId = u32;
    type EdgeId = u32;

    fn entry(&self) -> u32 {
        self.entry
    }

    fn exit(&self) -> u32 {
        self.successors.len() as u32 - 1
    }

    fn predecessors(&self, node: u32) -> SmallVec<[u32; 4]> {
        SmallVec::from_slice(&self.predecessors[node as usize])
    }

    fn successors(&self, node: u32) -> SmallVec<[u32; 4]> {
        SmallVec::from_slice(&self.successors[node as usize])
    }

    fn source(&self, edge: u32) -> u32 {
        self.edges[edge as usize].0
    }

    fn target(&self, edge: u32) -> u32 {
        self.edges[edge as usize].1
    }

    fn size(&self) -> usize {
        self.successors.len()
    }
}

/// Both lattices have finite height, so widening is join.
macro_rules! domain {
    ([$($generics:tt)*] $domain:ty, $bottom:expr, $top:expr, $leq:expr, $join:expr, $meet:expr) => {
        impl<$($generics)*> AbstractDomain for $domain {
            fn bottom() -> Self { Self($bottom) }
            fn top() -> Self { Self($top) }
            fn is_bottom(&self) -> bool { self.0 == $bottom }
            fn is_top(&self) -> bool { self.0 == $top }
            fn leq(&self, other: &Self) -> bool { $leq(&self.0, &other.0) }
            fn join_with(&mut self, other: Self) { $join(&mut self.0, other.0); }
            fn meet_with(&mut self, other: Self) { $meet(&mut self.0, other.0); }
            fn widen_with(&mut self, other: Self) { self.join_with(other) }
            fn narrow_with(&mut self, other: Self) { self.meet_with(other) }
        }
    };
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Constant(Value);

domain!([] Constant, Value::Bottom, Value::Top, Value::leq, |a: &mut Value, b| a.join_assign(&b), |a: &mut Value, b| a.meet_assign(&b));

pub(crate) trait Elements:
    SetAbstractDomainOps + SetElementOps<Element = u32> + FromIterator<u32>
{
}

impl<S: SetAbstractDomainOps + SetElementOps<Element = u32> + FromIterator<u32>> Elements for S {}

/// SPARTA's own powerset widens to ⊤ at once.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Live<S: Elements>(pub(crate) PowersetLattice<S>);

domain!([S: Elements] Live<S>, PowersetLattice::Bottom, PowersetLattice::Top, AbstractDomain::leq, AbstractDomain::join_with, AbstractDomain::meet_with);

pub(crate) struct Borrowed<T>(pub(crate) T);

impl<E: AbstractEnvironment<u32, Constant>> Environment for Borrowed<&mut E> {
    #[inline]
    fn read(&self, variable: usize) -> Value {
        self.0.get(&(variable as u32)).0
    }

    /// Writing the value that is there would copy a path of the tree and lose its sharing.
    #[inline]
    fn write(&mut self, variable: usize, value: Value) {
        if self.read(variable) != value {
            self.0.set(variable as u32, Constant(value));
        }
    }
}

impl<S: Elements> Variables for Borrowed<&mut S> {
    fn add(&mut self, variable: usize) {
        self.0.add_element(variable as u32);
    }

    fn delete(&mut self, variable: usize) {
        self.0.remove_element(&(variable as u32));
    }
}

struct Constants<'a, P>(&'a P, &'a Prepared);

impl<P: Problem, E: AbstractEnvironment<u32, Constant>> FixpointIteratorTransformer<Prepared, E>
    for Constants<'_, P>
{
    fn analyze_node(&mut self, node: u32, state: &mut E) {
        if !state.is_bottom() {
            self.0.propagate(NodeId::new(node as usize), &mut Borrowed(state));
        }
    }

    #[inline]
    fn analyze_edge(&mut self, edge: u32, state: &E) -> E {
        let mut state = state.clone();
        let is_taken = !state.is_bottom()
            && self.1.edges[edge as usize]
                .2
                .is_some_and(|edge| self.0.is_taken(edge, &Borrowed(&mut state)));
        if is_taken { state } else { E::bottom() }
    }
}

struct Liveness<'a, P>(&'a P);

impl<P: Problem, S: Elements> FixpointIteratorTransformer<Prepared, Live<S>> for Liveness<'_, P> {
    fn analyze_node(&mut self, node: u32, state: &mut Live<S>) {
        if let PowersetLattice::Value(live) = &mut state.0
            && (node as usize) < self.0.node_count()
        {
            self.0.enliven(NodeId::new(node as usize), &mut Borrowed(live));
        }
    }

    fn analyze_edge(&mut self, _: u32, state: &Live<S>) -> Live<S> {
        state.clone()
    }
}

pub(crate) fn constants<E: AbstractEnvironment<u32, Constant>, T>(
    problem: &impl Problem,
    graph: &Prepared,
    read: impl FnOnce(&dyn Fn(usize) -> E) -> T,
) -> T {
    let mut start = E::top();
    problem.enter(&mut Borrowed(&mut start));
    graph.solve(Constants(problem, graph), start, read)
}

pub(crate) fn liveness<S: Elements, T>(
    problem: &impl Problem,
    graph: &Prepared,
    read: impl FnOnce(&dyn Fn(usize) -> Live<S>) -> T,
) -> T {
    graph.solve(Liveness(problem), Live(PowersetLattice::from_iter([])), read)
}
