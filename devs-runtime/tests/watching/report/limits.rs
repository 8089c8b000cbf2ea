use serde_json::json;

use crate::Page;
use crate::models::{Line, Works};

#[test]
fn a_long_run_is_cut_and_says_so() {
    let page = Page::of("long", Line::new(34_000), f64::INFINITY);
    assert_eq!(page.list("/recording/events/time").len(), 200_000);
    assert_eq!(page.left_out, 3 + 6 * 34_000 - 200_000);
    // 3 + 6 * 33,332 + 5 events fit: the last of tick 33,333 does not.
    assert_eq!(page.get("/recording/leftOut/since"), &json!(33_333.5));
}

#[test]
fn a_long_array_leaves_room_for_the_models_after_it() {
    let page = Page::of("crowd", Works::new(6_000), 20.0);
    assert_eq!(page.left_out, 6_000 - 200);
    assert!(page.list("/recording/paths").contains(&json!("check")));
}
