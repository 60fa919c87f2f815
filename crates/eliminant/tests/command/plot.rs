//! `plot` and its files.

use std::fs;

use serde_json::json as object;

use crate::{fails, json, run};

#[test]
fn an_implicit_form_can_be_piped_in() {
    let (_, curve, _) = run(&["implicitize"], "x = t, y = t^2, z = t^3");
    let found = json(&["plot", "--range=0:1", "--grid", "2", "--cells"], &curve);
    assert_eq!(found["cells"], object!([[0, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 1]]));
    assert_eq!((&found["count"], &found["undecided"]), (&object!(4), &object!(0)));
}

#[test]
fn missing_axes_are_added() {
    assert_eq!(json(&["plot"], "y^2 - 1")["vars"], object!(["x", "y"]));
    assert_eq!(
        json(&["plot", "--grid", "2,3,4"], "x^2 + z^2 - 1")["vars"],
        object!(["x", "y", "z"])
    );
    assert_eq!(json(&["plot", "--grid", "3"], "0")["count"], object!(9));
    assert_eq!(json(&["plot"], "1")["count"], object!(0));
}

#[test]
fn each_extension_gives_its_format_and_titles_stay_text() {
    let (folder, title) = (tempfile::tempdir().unwrap(), "</title><script>@@cells@@ & \"\u{1}");
    for (name, start) in [
        ("a.png", &b"\x89PNG"[..]),
        ("a.svg", b"<svg"),
        ("a.json", b"{"),
        ("b.PNG", b"\x89PNG"),
        ("b.stl", b"Elim"),
        ("b.obj", b"v "),
        ("b.3mf", b"PK"),
        ("b.html", b"<!doctype"),
    ] {
        let (path, input) = (
            folder.path().join(name),
            if name.starts_with('a') { "x^2 + y^2 - 1" } else { "x^2 + y^2 + z^2 - 1" },
        );
        let (status, _, error) =
            run(&["plot", "--grid", "9", "--title", title, "-o", path.to_str().unwrap()], input);
        let bytes = fs::read(&path).unwrap();
        assert!(status == 0 && bytes.starts_with(start), "{name}: {error}");
        let text = String::from_utf8_lossy(&bytes);
        assert!(
            !text.contains("<script>@@")
                && (!start.starts_with(b"<") || text.contains("&lt;script&gt;@@cells@@ &amp;")),
            "{name}"
        );
    }
    let path = folder.path().join("layer.png");
    assert_eq!(
        run(&["plot", "--grid", "11", "--slices", "-o", path.to_str().unwrap()], "x y z - 1").0,
        0
    );
    assert!(
        !path.exists()
            && ["layer-00.png", "layer-10.png"]
                .iter()
                .all(|name| folder.path().join(name).exists())
    );
}

#[test]
fn undecided_cells_are_drawn_as_such() {
    let (_, out, _) = run(
        &["plot", "--exact-limit", "0", "--range=-2:2"],
        "(x^2 - 2)^2 + (y^2 - 3)^2 + (x^2 - 2)^4",
    );
    assert!(out.contains("4 undecided") && out.matches('?').count() == 4, "{out}");
}

#[test]
fn bad_requests_are_refused_before_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let [mesh, vectors, other] = ["a.stl", "a.svg", "a.gif"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    for (options, input, status, part) in [
        (&["-o", &mesh][..], "x - y", 2, "three variables"),
        (&["-o", &vectors], "x - y z", 2, "two variables"),
        (&["-o", &other], "x - y", 2, ".gif"),
        (&["--slices"], "x - y z", 2, "--slices"),
        (&["--range=1:1"], "x - y", 2, "must rise"),
        (&["--range=0:pi"], "x - y", 2, "`pi`"),
        (&["--range=0:1,0:1"], "x - y z", 2, "2 entries"),
        (&["--grid", "0"], "x - y", 2, "at least one"),
        (&["--mod", "7"], "x - y", 2, "modulo 7"),
        (&[], "a b c d", 2, "a, b, c, d"),
        (&["--grid", "100000"], "x - y", 3, "limit"),
        (&[], "x^1000000 - y", 3, "limit"),
    ] {
        fails(&[&["plot"], options].concat(), input, status, &[part]);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
