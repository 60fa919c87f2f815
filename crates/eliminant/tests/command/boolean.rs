//! `boolean` and `puzzle`.

use serde_json::json as object;

use crate::{fails, json, run};

#[test]
fn sets_and_the_spellings_of_anf() {
    let basis = |universe: &str, input: &str| {
        json(&["boolean", "groebner", "--universe", universe], input)["basis"].clone()
    };
    assert_eq!(basis("2", "{1}*x\n{2} x"), object!(["x"]));
    assert_eq!(basis("3", "{ {1, 2}{2,3}(x^{2} + 1), {} y }"), object!(["{2}*x+{2}"]));
    assert_eq!(basis("1", "x(1)*x(2) + x3 + 1\nx3"), basis("1", "x3, x(1) + 1, x(2) + 1"));
    fails(&["boolean", "groebner"], "x + {2}", 2, &["column 5", "universe"]);
    fails(&["boolean", "groebner", "--universe", "3"], "x + {1 2}", 2, &["comma"]);
    fails(&["boolean", "groebner", "--universe", "129"], "x", 3, &["limit"]);
    fails(&["boolean", "solve", "--mod", "3"], "x", 2, &["modulo 3"]);
}

#[test]
fn an_ideal_can_be_piped_to_the_general_solver() {
    let (_, ideal, _) =
        run(&["puzzle", "solve", "--kind", "diagonal5", "--ideal"], "1..45..........31.5......");
    let (_, basis, _) = run(&["boolean", "groebner"], ideal);
    assert_eq!(json(&["boolean", "solve"], &basis)["invariant"], object!([4, 2, 2]));
}

#[test]
fn puzzles_in_each_layout() {
    let text = "Grid 01\r\n1 _|_ _\n_ _|2 _\n---+---\n_ 3|_ _\n_ _|_ 4\n\n# a comment\n1.....2..3.....4\nEasy one: 1000002003000004\n";
    let found = json(&["puzzle", "solve", "--kind", "4doku"], text);
    let column = |key: &str| {
        object!(
            found["puzzles"]
                .as_array()
                .unwrap()
                .iter()
                .map(|puzzle| &puzzle[key])
                .collect::<Vec<_>>()
        )
    };
    assert_eq!(
        (column("title"), column("puzzle")),
        (object!(["Grid 01", null, "Easy one"]), object!(vec!["1.....2..3.....4"; 3]))
    );
    for (input, part) in [
        ("1.....2..3.....", "15 cells"),
        ("1.....5..3.....4", "column 7"),
        ("1...\n..2.\nGrid 2\n", "2 of its 4 rows"),
        ("xx....2..3.....4", "`x`"),
        ("", "no puzzle"),
    ] {
        fails(&["puzzle", "solve", "--kind", "4doku"], input, 2, &[part]);
    }
}

#[test]
fn a_limit_is_told_apart_from_the_end() {
    let solve = |limit: &str| {
        json(&["puzzle", "solve", "--size", "3", "--limit", limit], "123......")["puzzles"][0]
            .clone()
    };
    let (cut, whole) = (solve("1"), solve("2"));
    assert_eq!(
        (&cut["unique"], &cut["complete"], &cut["invariant"]),
        (&object!(false), &object!(false), &object!(null))
    );
    assert_eq!(whole["solutions"], object!(["123231312", "123312231"]));
}

#[test]
fn shards_merge_and_a_checkpoint_is_of_one_census() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] =
        ["1.json", "2.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let census = ["puzzle", "census", "--kind", "4doku"];
    assert_eq!(
        json(&[&census[..], &["--shard", "1/2", "--checkpoint", &first]].concat(), "")["complete"],
        object!(false)
    );
    assert_eq!(run(&[&census[..], &["--shard", "2/2", "--json", "-o", &second]].concat(), "").0, 0);
    assert_eq!(json(&["puzzle", "census", "--merge", &first, &second], ""), json(&census, ""));
    fails(&["puzzle", "census", "--merge", &first, &first], "", 2, &["counted already"]);
    fails(
        &[&census[..], &["--clues", "4", "--checkpoint", &first]].concat(),
        "",
        2,
        &["another board"],
    );
    fails(&[&census[..], &["--shard", "0/2"]].concat(), "", 2, &["from 1"]);
    fails(&["puzzle", "census"], "", 3, &["limit"]);
}
