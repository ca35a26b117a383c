//! Every relative link in a Markdown file, and every page of the manual that source names, exists.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

const MANUAL: &str = "docs/";

/// Build output, and frozen files that could not be corrected.
const SKIPPED_FOLDERS: [&str; 6] = [".git", "target", "dist", "out", "corpus", "fixtures"];

#[test]
fn every_link_and_named_page_exists() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    assert!(files_under(root).contains(&root.join("README.md")));
    assert_eq!(broken_links(root), [""; 0]);
}

#[test]
fn a_missing_file_or_heading_is_found() {
    let root = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(root.path().join(name), text).unwrap();
    fs::create_dir(root.path().join(MANUAL)).unwrap();
    write(
        &format!("{MANUAL}page.md"),
        "# What `holds` means, on a micro:bit\n\
         [a](#what-holds-means-on-a-microbit) [b](../main.rs) [c](https://example.com/gone)\n\n\
         | table |\n|---|\n| [d](#gone) |\n\n\
         ![e](gone.gif) [f](page.md#comment) `[g](only-code.md)`\n\
         ```sh\n# comment\n```",
    );
    write(
        "main.rs",
        &format!("// See {MANUAL}page.md. Not `../{MANUAL}gone.md`, nor https://a.b/{MANUAL}c.md"),
    );
    let broken = broken_links(root.path());
    let targets: Vec<_> = broken
        .iter()
        .filter_map(|line| line.rsplit(' ').next())
        .collect();
    let named = format!("{MANUAL}gone.md");
    assert_eq!(targets, ["#gone", "gone.gif", "page.md#comment", &named]);
}

/// Each as `FILE: TARGET`.
fn broken_links(root: &Path) -> Vec<String> {
    let mut broken = Vec::new();
    for file in files_under(root) {
        let Ok(text) = fs::read_to_string(&file) else {
            continue;
        };
        let (folder, targets) = if file.extension().is_some_and(|ending| ending == "md") {
            (file.parent().unwrap(), relative_links(&text))
        } else {
            (root, named_pages(&text))
        };
        for target in targets {
            let (path, anchor) = target.split_once('#').unwrap_or((&target, ""));
            let path = match path {
                "" => file.clone(),
                _ => folder.join(path),
            };
            if !path.exists() || !(anchor.is_empty() || has_heading(&path, anchor)) {
                broken.push(format!("{}: {target}", file.display()));
            }
        }
    }
    broken
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if !path.is_dir() {
            files.push(path);
        } else if !SKIPPED_FOLDERS.iter().any(|name| path.ends_with(name)) {
            files.extend(files_under(&path));
        }
    }
    files.sort();
    files
}

fn relative_links(markdown: &str) -> Vec<String> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES)
        .filter_map(|event| match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                Some(dest_url.into_string())
            }
            _ => None,
        })
        .filter(|target| !target.contains(':'))
        .collect()
}

/// The manual's paths in a comment, a message or an `include_str!`, from the repository's root.
fn named_pages(source: &str) -> Vec<String> {
    source
        .split(|c: char| !c.is_alphanumeric() && !"/._-#".contains(c))
        .map(|word| word.trim_start_matches("../").trim_end_matches('.'))
        .filter(|word| word.starts_with(MANUAL) && word.contains(".md"))
        .map(String::from)
        .collect()
}

fn has_heading(file: &Path, anchor: &str) -> bool {
    let markdown = fs::read_to_string(file).unwrap_or_default();
    let mut heading = String::new();
    for event in Parser::new(&markdown) {
        match event {
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(text) | Event::Code(text) => heading.push_str(&text),
            Event::End(TagEnd::Heading(_)) if anchor_of(&heading) == anchor => return true,
            _ => {}
        }
    }
    false
}

/// GitHub's rule: lower case, hyphens for spaces, and no other punctuation.
fn anchor_of(heading: &str) -> String {
    heading
        .to_lowercase()
        .replace(' ', "-")
        .replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
}
