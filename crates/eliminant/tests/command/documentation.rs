//! Runs every `console` block of the README and the manual, and compares what it prints.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

#[test]
fn the_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    // A published crate comes without the manual.
    let Ok(manual) = fs::read_dir(root.join("docs")) else { return };
    let pages = manual.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let folder = Path::new(env!("CARGO_BIN_EXE_eliminant")).parent().unwrap();
    let search = format!("{}:{}", folder.display(), env::var("PATH").unwrap());
    let mut count = 0;
    for page in pages.chain([root.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
            let script =
                format!("({}) 2>&1", line.replace("cargo run -q --release --", "eliminant"));
            let output = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &search)
                .current_dir(&root)
                .output();
            let printed = String::from_utf8(output.unwrap().stdout).unwrap();
            assert_eq!(printed.trim_end(), shown.trim_end(), "{}: {line}", page.display());
            count += 1;
        }
    }
    assert!(count > 5);
}
