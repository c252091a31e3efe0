//! Cell sets behave as the standard library's sets do.

use std::collections::BTreeSet;

use mscp_core::CellSet;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn set_of<'a>(members: impl IntoIterator<Item = &'a usize>) -> CellSet {
    members.into_iter().copied().collect()
}

#[test]
fn operations_agree_with_a_tree_set() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..2000 {
        let [a, b]: [BTreeSet<usize>; 2] = [(); 2].map(|()| {
            let range = [5, 128, 300, 700][rng.random_range(0..4)];
            (0..rng.random_range(0..12))
                .map(|_| rng.random_range(0..range))
                .collect()
        });
        let (mut x, y) = (set_of(&a), set_of(&b));
        assert!(x.iter().eq(a.iter().copied()));
        assert_eq!(
            (x.len(), x.first(), x.last()),
            (a.len(), a.first().copied(), a.last().copied())
        );
        assert_eq!(&x | &y, set_of(a.union(&b)));
        assert_eq!(&x & &y, set_of(a.intersection(&b)));
        assert_eq!(&x - &y, set_of(a.difference(&b)));
        assert_eq!(x.intersection_len(&y), a.intersection(&b).count());
        assert_eq!(
            (x.is_subset(&y), x.is_disjoint(&y)),
            (a.is_subset(&b), a.is_disjoint(&b))
        );
        assert_eq!(x.cmp(&y), a.cmp(&b));
        assert_eq!(
            x.to_bits().map(CellSet::from_bits),
            (x.last() < Some(128)).then(|| x.clone())
        );
        assert!(a.iter().all(|&cell| x.remove(cell)));
        assert_eq!(x, CellSet::new());
    }
}

#[test]
fn full_sets_end_at_any_word_boundary() {
    for count in [0, 1, 63, 64, 65, 256, 257, 320, 625] {
        assert_eq!(CellSet::full(count), (0..count).collect());
    }
}

#[test]
fn the_stored_form_is_a_sorted_list() {
    let set = set_of(&[300, 2]);
    assert_eq!(serde_json::to_string(&set).unwrap(), "[2,300]");
    assert_eq!(serde_json::from_str::<CellSet>("[300,2]").unwrap(), set);
    assert!(serde_json::from_str::<CellSet>("[99999999999999]").is_err());
}
