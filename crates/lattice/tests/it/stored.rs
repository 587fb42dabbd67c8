//! The stored forms. The JSON here is what users have on disk: add to it, but never change it.

use serde_json::{from_str, to_string};
use spa_lattice::AboveBelow::{Bottom, Top, Value};
use spa_lattice::*;

macro_rules! assert_stored {
    ($value:expr, $json:literal) => {{
        let value = $value;
        assert_eq!(to_string(&value).unwrap(), $json);
        let loaded = [from_str($json).unwrap(), value];
        assert_eq!(loaded[0], loaded[1]);
    }};
}

#[test]
fn each_form_loads_and_is_written_back_unchanged() {
    assert_stored!([Bottom, Value(3), Top], r#"["bottom",{"value":3},"top"]"#);
    assert_stored!((Max(1), Min(2), Dual(true)), "[1,2,true]");
    assert_stored!([WithBottom::Bottom, WithBottom::Value(false)], r#"["bottom",{"value":false}]"#);
    assert_stored!([WithTop::Top, WithTop::Value(false)], r#"["top",{"value":false}]"#);
    assert_stored!(Map::from([((2, 1), true), ((0, 0), false)]), "[[[2,1],true],[[0,0],false]]");
    assert_stored!(FiniteMap::filled(['y', 'x'], true), r#"[["y",true],["x",true]]"#);
    assert_stored!(Set::from([3, 1]), "[3,1]");
    assert_stored!(DenseMap::from_iter([true, false]), "[true,false]");
    assert_stored!(BitSet::full(2).join(&BitSet::empty(70)), r#"{"universe":70,"members":[0,1]}"#);
}

#[test]
fn a_form_that_breaks_an_invariant_is_refused() {
    let repeated = "[[1,true],[1,false]]";
    assert!(
        from_str::<Map<u8, bool>>(repeated)
            .unwrap_err()
            .to_string()
            .contains("entry 1 repeats a key")
    );
    assert!(from_str::<FiniteMap<u8, bool>>(repeated).is_err());
    assert!(
        from_str::<BitSet>(r#"{"universe":2,"members":[2]}"#)
            .unwrap_err()
            .to_string()
            .contains("outside")
    );
    assert!(from_str::<BitSet>(r#"{"universe":99999999999,"members":[]}"#).is_err());
}
