//! The strongest composition of the domains that a function's size allows.

use crate::Inspect;
use crate::partition::{PartitionLimits, Partitioned, is_deep};
use crate::polyhedron::Polyhedron;
use crate::reduced::Strided;
use crate::relational::Relational;
use spa_lang::cfg::Cfg;
use spa_lattice::{Narrow, Widen};
use std::fmt::Debug;

/// Our best domain: trace partitioning over polyhedra, intervals and congruences.
///
/// The larger the function, and the deeper its loops, the less history and the smaller packs it
/// gets: past a depth of 16, no relations at all. The composition may improve between versions, so
/// its type is not named.
///
/// ```
/// use spa_domains::lang::{Program, cfg::Cfg};
/// use spa_domains::{Inspect, analysis::lang::Forward, combined};
///
/// let program = Program::parse("i = 1; j = 20; while (j >= i) { i = i + 2; j = j - 1; }")?;
/// let function = &program.functions()[0];
/// let cfg = Cfg::new(function);
/// let analysis = Forward::new(&cfg, combined(&cfg));
/// let solution = analysis.solve()?;
///
/// let at_exit = solution.state(cfg.exit().into()).unwrap();
/// let variables: Vec<_> = function.variables().collect();
/// assert_eq!(analysis.domain().facts(function, at_exit, &variables), ["i == 15", "j == 13"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn combined(
    cfg: &Cfg<'_>,
) -> impl Inspect<State: Widen + Narrow + Debug + Send + Sync> + Send + Sync + use<> {
    match weight(cfg) {
        0..400 => composed(cfg, 10, PartitionLimits::new().branches(2).partitions(12)),
        400..4_000 => composed(cfg, 6, PartitionLimits::new().branches(1).partitions(4)),
        _ => composed(cfg, 4, PartitionLimits::new().branches(0).iterations(0).partitions(1)),
    }
}

pub(crate) fn composed(
    cfg: &Cfg<'_>,
    pack_size: usize,
    limits: PartitionLimits,
) -> Partitioned<Relational<Polyhedron, Strided>> {
    // A polyhedron joins before it widens, and any such delay makes the visits of a nest quadratic.
    let pack_size = if is_deep(cfg) { 1 } else { pack_size };
    Partitioned::new(cfg, Relational::with_pack_size(cfg, pack_size), limits)
}

/// A guess at the work that a function takes: its statements, each tripled for each loop around it.
pub(crate) fn weight(cfg: &Cfg<'_>) -> usize {
    let weigh =
        |block| cfg.statements(block).len() * 3_usize.pow(cfg.loop_depth(block).min(6) as u32);
    cfg.blocks().map(weigh).sum()
}
