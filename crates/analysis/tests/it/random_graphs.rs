//! The solver against naive iteration, on graphs of every shape.

use crate::counters::{Counters, Op, Range, range};
use proptest::collection::vec;
use proptest::prelude::*;
use spa_analysis::lattice::laws::{Law, Outcome, Sampling, Suite};
use spa_analysis::lattice::{DenseMap, JoinSemilattice, strategies::dense_map};
use spa_analysis::*;

type Problem = (EdgeList, Counters);

fn ops() -> impl Strategy<Value = Op> {
    prop_oneof![
        3 => Just(Op::Skip),
        1 => (0..3_usize, -3..4).prop_map(|(x, n)| Op::Set(x, n)),
        2 => (0..3_usize, -2..3).prop_map(|(x, n)| Op::Add(x, n)),
        1 => (0..3_usize, 0..3_usize).prop_map(|(x, y)| Op::Copy(x, y)),
        1 => (0..3_usize, -6..3, 1..7).prop_map(|(x, low, high)| Op::Require(x, low, high)),
    ]
}

/// Random edges give several exits or none, irreducible loops, self-loops, parallel edges and
/// unreachable nodes. A ladder under them gives loops nested as deep as the graph is long. A chain
/// with short edges back is numbered along the flow, with loops that overlap.
fn problems(limit: i32) -> impl Strategy<Value = Problem> {
    (1..24_usize).prop_flat_map(move |count| {
        let nodes = vec((vec(ops(), 0..3), vec((0..count, ops()), 0..3)), count);
        (nodes, vec(0..count, 0..3), 0..6_usize, any::<bool>()).prop_map(
            move |(mut nodes, mut entries, shape, forward)| {
                if shape >= 4 {
                    entries = vec![0];
                    for (index, (_, edges)) in nodes.iter_mut().enumerate() {
                        edges.iter_mut().for_each(|edge| edge.0 = index.saturating_sub(edge.0 % 4));
                        edges.truncate(shape - 3);
                        edges.push(((index + 1).min(count - 1), Op::Skip));
                    }
                }
                for (index, (_, edges)) in nodes.iter_mut().enumerate().filter(|_| shape < 2) {
                    edges.truncate(usize::from(shape == 0));
                    edges.extend(
                        [index.saturating_sub(1), (index + 1).min(count - 1)]
                            .map(|next| (next, Op::Skip)),
                    );
                }
                let edges = nodes.iter().enumerate().flat_map(|(source, (_, edges))| {
                    edges.iter().map(move |edge| (source, edge.0))
                });
                let graph = EdgeList::new(count, edges).with_entries(entries);
                let direction = if forward { Direction::Forward } else { Direction::Backward };
                let (steps, edges) = nodes
                    .into_iter()
                    .map(|(steps, edges)| (steps, edges.into_iter().map(|edge| edge.1).collect()))
                    .unzip();
                (graph, Counters { count: 3, direction, limit, steps, edges })
            },
        )
    })
}

/// Mends whatever `verify` objects to, until it is content. From ⊥, that gives the least solution.
fn naive((graph, analysis): &Problem) -> Solution<DenseMap<Range>> {
    let forward = analysis.direction == Direction::Forward;
    let mut states = vec![None::<DenseMap<Range>>; graph.node_count()];
    loop {
        let solution = Solution::new(analysis.direction, states.clone());
        let (node, state) = match verify(graph, analysis, &solution) {
            Ok(()) => return solution,
            Err(Violation::Boundary(node)) if forward || graph.is_exit(node) => {
                (node, analysis.boundary(node))
            }
            Err(Violation::Boundary(node)) => (node, analysis.bottom()),
            Err(Violation::Edge(edge)) if !forward && solution.state(edge.target).is_none() => {
                (edge.target, analysis.bottom())
            }
            Err(Violation::Edge(edge)) => {
                let mut cursor = solution.cursor(analysis);
                let mut state = if forward {
                    cursor.after_node(edge.source)
                } else {
                    cursor.before_node(edge.target)
                }
                .unwrap()
                .clone();
                assert!(analysis.transfer_edge(edge, &mut state).is_taken());
                (if forward { edge.target } else { edge.source }, state)
            }
            Err(other) => panic!("{other}"),
        };
        states[node.index()].get_or_insert_with(|| state.clone()).join_assign(&state);
    }
}

#[test]
fn the_solver_equals_naive_iteration() {
    let law = Law::new("the solution is least", "solve = naive iteration");
    let suite = Suite::new().law(law, |problem: &Problem| {
        let (least, (graph, analysis)) = (Ok(naive(problem)), problem);
        Outcome::of(
            solve(graph, analysis) == least
                && Solver::new().restart_depth(2).solve(graph, analysis) == least,
            || problem.clone(),
        )
    });
    suite.check_sampled(problems(5), Sampling::cases(600)).unwrap();
}

#[test]
fn widened_and_narrowed_solutions_pass_verify() {
    let law = Law::new("the solution is a post-fixpoint", "verify(solve)");
    let suite = Suite::new().law(law, |case: &(Problem, [usize; 3], Vec<i128>)| {
        let ((graph, analysis), [delay, rounds, restarts], thresholds) = case.clone();
        let solver = Solver::new()
            .widening(delay)
            .thresholds(thresholds)
            .narrowing(rounds)
            .restart_depth(restarts);
        let solution = solver.solve(&graph, &analysis);
        Outcome::of(
            solution.is_ok_and(|solution| verify(&graph, &analysis, &solution).is_ok()),
            || case.clone(),
        )
    });
    suite
        .check_sampled(
            (problems(i32::MAX), [0..3_usize, 0..3, 0..4], vec(-9..9_i128, 0..3)),
            Sampling::cases(1000),
        )
        .unwrap();
}

#[test]
fn the_test_analysis_is_monotone() {
    let analysis = Counters::forward(3, [Op::Add(0, 2), Op::Require(1, 0, 3), Op::Copy(2, 0)]);
    let states = dense_map(3, (-5..5, -5..5).prop_map(|(low, high)| range(low, high)));
    laws::check_transfers_sampled(
        &EdgeList::new(3, [(0, 1)]),
        &analysis,
        states,
        Sampling::default(),
    )
    .unwrap();
}
