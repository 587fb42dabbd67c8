//! Criterion benchmarks of the parts: lattice operations, parsing, the two engines, and each domain.

use criterion::Criterion;
use spa_analysis::lang::reference::{Reference, eval};
use spa_analysis::lang::{Forward, StateDomain, Values};
use spa_analysis::lattice::{AboveBelow, BitSet, DenseMap, JoinSemilattice, Map};
use spa_analysis::solve;
use spa_benches::programs::mixed;
use spa_domains::sets::{Available, Initialized, Live, Reaching, VeryBusy};
use spa_domains::{affine::Affine, congruence::Congruence, constant::Constant, interval::Interval};
use spa_domains::{octagon::Octagon, relational::Relational, sign::Sign};
use spa_lang::{LineIndex, Program, cfg::Cfg};
use std::time::Duration;

fn time<T>(criterion: &mut Criterion, name: &str, work: impl Fn() -> T) {
    criterion.bench_function(name, |bencher| bencher.iter(&work));
}

fn lattices(criterion: &mut Criterion) {
    let dense: DenseMap<_> = (0..4_096).map(AboveBelow::Value).collect();
    let changed = |index| {
        let mut changed = dense.clone();
        changed.set(index, AboveBelow::Value(-1));
        changed
    };
    let (left, right) = (changed(7), changed(3_000));
    time(criterion, "lattice/dense map of 4096/clone and set", || changed(100));
    time(criterion, "lattice/dense map of 4096/join", || left.join(&right));
    let [left, right] =
        [left, right].map(|dense| dense.iter().copied().enumerate().collect::<Map<_, _>>());
    time(criterion, "lattice/map of 4096/join", || left.join(&right));
    let [thirds, fifths] = [3, 5].map(|step| {
        let mut set = BitSet::empty(4_096);
        set.extend((0..4_096).step_by(step));
        set
    });
    time(criterion, "lattice/bit set of 4096/join", || thirds.join(&fifths));
}

fn engines(criterion: &mut Criterion, cfg: &Cfg<'_>) {
    time(criterion, "engine/reference", || Reference::new(cfg, eval::<Sign>).solve().ok());
    time(criterion, "engine/fast", || {
        Forward::new(cfg, Values::<Sign>::new(cfg)).ignore_conditions().solve()
    });
}

fn domain<'a, D: StateDomain>(
    criterion: &mut Criterion,
    name: &str,
    cfg: &'a Cfg<'a>,
    new: impl Fn(&'a Cfg<'a>) -> D,
) {
    time(criterion, &format!("domain/{name}"), || Forward::new(cfg, new(cfg)).solve());
}

fn domains(criterion: &mut Criterion, cfg: &Cfg<'_>, lines: &LineIndex<'_>) {
    domain(criterion, "sign", cfg, Values::<Sign>::new);
    domain(criterion, "constant", cfg, Values::<Constant>::new);
    domain(criterion, "interval", cfg, Values::<Interval>::new);
    domain(criterion, "congruence", cfg, Values::<Congruence>::new);
    domain(criterion, "octagon", cfg, Relational::<Octagon, Interval>::new);
    domain(criterion, "affine", cfg, Relational::<Affine, Constant>::new);
    domain(criterion, "combined", cfg, spa_domains::combined);
    time(criterion, "domain/live", || solve(cfg, &Live::new(cfg)));
    time(criterion, "domain/reaching", || solve(cfg, &Reaching::new(cfg, lines)));
    time(criterion, "domain/available", || solve(cfg, &Available::new(cfg)));
    time(criterion, "domain/very-busy", || solve(cfg, &VeryBusy::new(cfg)));
    time(criterion, "domain/initialized", || solve(cfg, &Initialized::new(cfg)));
}

fn main() -> Result<(), spa_lang::Error> {
    let quick = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2));
    let criterion = &mut quick.configure_from_args();
    let (small, large) = (Program::parse(&mixed(300, 16))?, Program::parse(&mixed(10_000, 1_000))?);
    lattices(criterion);
    time(criterion, "language/parse", || Program::parse(large.source()));
    time(criterion, "language/graph", || Cfg::new(&large.functions()[0]));
    engines(criterion, &Cfg::new(&small.functions()[0]));
    domains(criterion, &Cfg::new(&large.functions()[0]), &LineIndex::new(large.source()));
    criterion.final_summary();
    Ok(())
}
