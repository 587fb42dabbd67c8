//! Every domain against runs of generated programs.

use spa_analysis::lang::Values;
use spa_analysis::lang::laws::check_soundness_sampled;
use spa_domains::partition::{PartitionLimits, Partitioned};
use spa_domains::{affine::Affine, congruence::Congruence, constant::Constant, interval::Interval};
use spa_domains::{
    octagon::Octagon, polyhedron::Polyhedron, reduced::Strided, relational::Relational, sign::Sign,
};
use spa_lattice::laws::Sampling;

macro_rules! sound {
    ($($name:ident: $cases:literal, $domain:expr;)*) => {$(
        #[test]
        fn $name() {
            check_soundness_sampled($domain, Sampling::cases($cases)).unwrap();
        }
    )*};
}

sound! {
    signs_cover_every_run: 200, Values::<Sign>::new;
    constants_cover_every_run: 200, Values::<Constant>::new;
    intervals_cover_every_run: 200, Values::<Interval>::new;
    congruences_cover_every_run: 200, Values::<Congruence>::new;
    their_reduced_product_covers_every_run: 200, Values::<Strided>::new;
    octagons_cover_every_run: 80, Relational::<Octagon, Interval>::new;
    affine_spaces_cover_every_run: 80, Relational::<Affine, Constant>::new;
    polyhedra_cover_every_run: 80, Relational::<Polyhedron, Strided>::new;
    small_packs_cover_every_run: 80, |cfg| Relational::<Polyhedron, Interval>::with_pack_size(cfg, 2);
    partitions_cover_every_run: 80, |cfg| Partitioned::new(cfg, Values::<Interval>::new(cfg), PartitionLimits::new().partitions(6));
    the_combination_covers_every_run: 50, spa_domains::combined;
}
