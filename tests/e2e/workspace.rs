//! The rules of the workspace that a test can hold it to.

use qrfec_testing::Scratch;
use std::collections::BTreeSet;

fn lines(script: &str) -> BTreeSet<String> {
    Scratch::new().run(&format!("cd $ROOT; {script}")).lines().map(String::from).collect()
}

/// A long test outside these modules would never run, and a part with no module would always pass.
#[test]
fn the_parts_of_make_verify_are_the_modules_of_the_long_tests() {
    let modules = lines(
        "grep -rhoP --include=*.rs --exclude-dir={target,build,.venv} '^ *(mod )?verify_\\K\\w+(?= \\{|:)' . | tr _ -",
    );
    assert_eq!(modules, lines("make help | grep -oP '^make verify-\\K\\S+'"));
}

#[test]
fn every_link_of_the_manual_leads_to_a_file_and_its_heading() {
    let root = std::path::Path::new(qrfec_testing::ROOT);
    let mut links = 0;
    for page in lines("ls *.md */README.md; find docs -name '*.md'") {
        let page = root.join(page);
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(path.exists(), "{}: {target}", page.display());
            assert!(
                anchor.is_empty()
                    || anchors(&std::fs::read_to_string(path).unwrap()).contains(anchor),
                "{}: {target}",
                page.display()
            );
            links += 1;
        }
    }
    assert!(links > 100);
}

/// Returns the anchor of each heading of a page.
fn anchors(page: &str) -> BTreeSet<String> {
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        title.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    page.lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}
