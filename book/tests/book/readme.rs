//! The README cannot include files. Its program runs as a doctest, and its error is checked here.

const README: &str = include_str!("../../../README.md");

fn first_block(language: &str) -> &'static str {
    let (_, rest) = README.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

#[test]
fn the_error_is_what_rustc_says_of_the_program_with_one_type_changed() {
    let changed = "outputs { done: String }";
    assert!(README.contains(changed));
    let case = include_str!("../../../ui-tests/tests/ui/tutorial/readme.rs");
    assert_eq!(first_block("rust").replace("outputs { done: u32 }", changed), case);

    let error = include_str!("../../../ui-tests/tests/ui/tutorial/readme.stderr");
    let start = error.lines().filter(|line| !line.contains("-->")).take(4);
    assert!(first_block("text").lines().eq(start));
}
