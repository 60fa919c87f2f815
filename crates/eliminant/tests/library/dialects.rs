//! Text of other systems, and text that invites a wrong reading.

use std::sync::{Arc, Mutex};

use eliminant::{Context, Error, Event, Lattice, Reader, System};

fn read(text: &str) -> System {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The ring and the polynomials.
fn shown(system: &System) -> String {
    let (ring, list) = (system.ring(), system.polynomials().iter().map(ToString::to_string));
    let prime = ring.modulus().map_or(String::new(), |prime| format!(" mod {prime}"));
    format!("{}{prime}: {}", ring.variables().join(","), list.collect::<Vec<_>>().join(", "))
}

const TWO_CURVES: [(&str, &[&str]); 14] = [
    (
        "Singular",
        &[
            "_[1]=x^2-y\n_[2]=y^2-2\n",
            "I[1]=x^2-y\nI[2]=y^2-2",
            "ideal I = x^2-y, y^2-2;",
            "ring r = 0,(x,y),dp;\nideal I = x2-y, y2-2; // short form\n",
            "LIB \"solve.lib\";\nring r=0,(x,y),(dp(1),lp);\noption(redSB);\npoly f = x2\n-y;\npoly g=y2-2;\nideal i=f,\n  g;\nideal j = std(i);\nj;\nvdim(j);\nquit;",
            "poly f = x^2-y;\npoly g = y^2-2;\n",
            "/* two\n curves */ ring r = QQ[x,y]; number a = 2; ideal I; I[1] = x2-y; I[2] = y2-a;",
            "> ring r=0,(x,y),dp;\n> ideal I=x2-y,y2-2;\n> std(I);\n_[1]=y2-2\n_[2]=x2-y",
            "> ring r=0,(x,y),dp;\n_[1]=x2-y\n_[2]=y2-2",
            "x^2-y, // one\ny^2-2",
        ],
    ),
    (
        "Macaulay2",
        &[
            "ideal (x^2-y, y^2-2) -- two curves\n",
            "R = QQ[x..y, MonomialOrder => Lex]\nf = x^2-y\nI = ideal(f, y^2-2);\ngens gb I",
            "i1 : R = QQ[x,y];\n\ni2 : I = ideal{x^2-y,\n y^2-2}\n\n             2       2\no2 = ideal (x  - y, y  - 2)\n\no2 : Ideal of R",
            "-- the curves\nx^2-y\ny^2-2 -- and more",
        ],
    ),
    (
        "Sage",
        &[
            "Ideal (x^2 - y, y^2 - 2) of Multivariate Polynomial Ring in x, y over Rational Field",
            "R.<x,y> = PolynomialRing(QQ, order='lex')\nI = R.ideal([x^2 - y, y^2 - 2])\nI.groebner_basis()",
            "R.<x,y> = QQ[]\nI = (x^2 - y, y^2 - 2)*R",
            "sage: R = PolynomialRing(QQ, 'x,y')\nsage: I = Ideal(x^2 - y,\n....: y^2 - 2)\nsage: I.dimension()\n0",
            "var('x y')\nsolve([x^2 == y, y^2 == 2], x, y)",
        ],
    ),
    (
        "SymPy",
        &[
            "[Eq(x**2, y), Eq(Rational(1,2)*2*y**2, 2)]",
            "from sympy import *\nx, y = symbols('x y')\nf = x**2 - y\ng = y**2 - S(4)/2\nsolve([f, g], [x, y], dict=True)",
            "import sympy as sp\nx, y = sp.symbols(\"x, y\", real=True)\neqs = [sp.Eq(x**2, y), y**2 - sp.Rational(4, 2)]",
            "GroebnerBasis([x**2 - y, y**2 - 2], x, y, domain='ZZ', order='lex')",
            "[Poly(x**2 - y, x, y, domain='ZZ'), Poly(y**2 - 2, x, y, domain='ZZ')]",
            "Matrix([[x**2 - y], [y**2 - 2]])",
        ],
    ),
    (
        "Mathematica",
        &[
            "x^2 == y && y^2 == 2.*^0",
            "(* two curves *)\n{x^2 == y, y^2 == 200*^-2}",
            "Solve[{x^2 == y, y^2 == 2.`20.}, {x, y}, Reals]",
            "eqs = {x^2 - y,\n y\n y - 2};\nGroebnerBasis[eqs, {x, y}]",
            "Out[3]= {x^2 - y, -2 + y^2}",
            "List[Plus[Power[x, 2], Times[-1, y]], Equal[Power[y, 2], Rational[4, 2]]]",
        ],
    ),
    (
        "Maple",
        &[
            "sys := [x^2-y, y^2-2]:",
            "restart:\nwith(Groebner):\nf := x^2 = y: g := y^2-2;\nG := Basis([f, g], plex(x, y));",
            "> sys := {x^2 = y,\n> y^2 = 2};\n> solve(sys, {x, y});",
            "J := <x^2-y, y^2-2>;",
            "Groebner[Basis]([x^2-y, y^2-2], tdeg(x, y)):",
        ],
    ),
    (
        "Magma",
        &[
            "P<x,y> := PolynomialRing(Rationals(), 2);\nI := ideal<P | P.1^2-y, y^2-2>;\nGroebnerBasis(I);",
        ],
    ),
    (
        "Matlab",
        &[
            "x.^2 - y % first\ny.*y - 2\n",
            "syms x y\neqn1 = x^2 == y;\neqn2 = y^2 ...\n == 2;\nS = solve([eqn1, eqn2], [x y]);",
            "syms x y real\nsolve(x^2 == y, y^2 == 2)",
            "F = @(x, y) [x.^2 - y; y.^2 - 2];",
            "f1 = x.^2 - y;\nf2 = y.^2 - 2;",
        ],
    ),
    (
        "Julia",
        &[
            "x^2 - y\n2//2*y^2 - 2\n",
            "using HomotopyContinuation\n@var x y\nF = System([x^2 - y, y^2 - 2])\nresult = solve(F)",
            "R, (x, y) = polynomial_ring(QQ, [\"x\", \"y\"])\nI = ideal(R, [x^2 - y, y^2 - 2])",
            "2-element Vector{QQMPolyRingElem}:\n x^2 - y\n -2 + y^2",
        ],
    ),
    (
        "a program",
        &["(x^2-y, y^2-2)", "F = [x**2 - y, y**2 - 2]", "['x^2-y', \"y^2-2\"]", "(x^2-y, y^2-2,)"],
    ),
    (
        "PHCpack",
        &[
            "2\nx^2-y;\ny^2-2;\n",
            " 2 2\n 1.0E+00*x**2\n-y;\n y*y - 2;\n\nTITLE : two curves; (no more\n\nTHE SOLUTIONS :\n4 2\n=====",
        ],
    ),
    (
        "msolve",
        &[
            "x,y\n0\nx^2-y,,\n,y^2-2+10\n0-100",
            "#Reduced Groebner basis data\n#---\n#field characteristic: 0\n#variable order:       x, y\n#---\n[x^2-y, \ny^2-2]:\n",
        ],
    ),
    (
        "LaTeX",
        &[
            r"\begin{cases} x^2 = y \\ y^2 = 2 \end{cases}",
            "\\begin{align*}\nx^2 &= y, \\label{a} \\\\[2pt] % one\n-2 + yy &= 0. \\nonumber\n\\end{align*}\n",
            r"\[ \left\{ \begin{array}{rcl} x^{2} & = & y \\ \frac{y^2}{1} & = & 2 \\ \end{array} \right. \]",
            "$$\\begin{aligned} x^2\n& = y \\tag{1} \\\\ y^2 &= 1 \\\\ &\\quad + 1 \\end{aligned}$$",
        ],
    ),
    (
        "",
        &[
            "```\nx^2 - y\ny^2 - 2\n```\n",
            "Try this:\n\n```python\n(x**2 - y, y**2 - 2)\n```\nIt has 4 roots!",
            "`x^2 - y`, `y^2 - 2`",
            "* x^2-y\n* -2+y^2\n",
            "Two curves:\n1) x^2 = y,\n2) y^2 = 2",
            "eq1: x^2 = y\neq2: y^2 = 2",
        ],
    ),
];

#[test]
fn every_dialect_gives_the_same_system_and_is_named() {
    let mut wrong = Vec::new();
    for (name, text) in
        TWO_CURVES.iter().flat_map(|(name, texts)| texts.iter().map(move |text| (name, text)))
    {
        for text in [text.to_string(), format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"))] {
            let stage = Arc::new(Mutex::new(String::new()));
            let seen = stage.clone();
            let context = Context::new().with_observer(move |event| {
                if let Event::Stage(stage) = event {
                    *seen.lock().unwrap() += stage;
                }
            });
            let found = Reader::new()
                .read(&text, &context)
                .map(|system| (shown(&system), system.warnings().len()));
            if found != Ok(("x,y: x^2-y, y^2-2".into(), 0))
                || !stage.lock().unwrap().contains(&format!("as {name}"))
            {
                wrong.push(format!("{text:?}: {found:?}, {stage:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn rings_come_with_the_text() {
    for (text, expected) in [
        ("ring r=7,(y,x),lp; poly f=3x2y-xy12+8;", "y,x mod 7: 6*y^12*x+3*y*x^2+1"),
        ("ring r=0,x(1..3),dp; ideal i=x(1)*x(3);", "x(1),x(2),x(3): x(1)*x(3)"),
        ("ring r=0,(d,e),dp; poly f=2e3-1/2d;", "d,e: 2*e^3-1/2*d"),
        ("kk = ZZ/101\nR = kk[x_1..x_3]\nideal(x_2-1)", "x_1,x_2,x_3 mod 101: x_2+100"),
        ("p = 2^5-1\nR.<b,a> = GF(p)[]\nf = a-1", "b,a mod 31: a+30"),
        (
            "Ideal (x + 1) of Multivariate Polynomial Ring in y, x over Finite Field of size 5",
            "y,x mod 5: x+1",
        ),
        ("groebner([x*y - 1, x], y, x, modulus=5)", "y,x mod 5: y*x+4, x"),
        (
            "GroebnerBasis[{Subscript[x, 1] - \\[Alpha]}, {Subscript[x, 1]}, Modulus -> 3]",
            "x_1,Alpha mod 3: x_1+2*Alpha",
        ),
        (
            "#field characteristic: 101\n#variable order: y, x\n[1*y^2+99,\n1*x^2+100*y^1]:",
            "y,x mod 101: y^2+99, x^2+100*y",
        ),
        ("x1,x10\n0\nx1\n0+12\n34,\nx1", "x1,x10: x10+1234, x1"),
        ("f := 123\\\n456*x:", "x: 123456*x"),
        (r"\begin{cases} x_1x_{2} = \alpha y \end{cases}", "alpha,x_1,x_2,y: x_1*x_2-alpha*y"),
    ] {
        assert_eq!(shown(&read(text)), expected, "{text}");
    }
}

#[test]
fn ordinary_text_keeps_its_meaning_and_gets_no_warning() {
    for (text, expected) in [
        ("f = x^2", "f,x: -x^2+f"),
        ("x--y", "x,y: x+y"),
        ("ideal*poly - ring", "ideal,poly,ring: ideal*poly-ring"),
        ("x[1]=t^2\nx[2]=t^3", "t,x[1],x[2]: -t^2+x[1], -t^3+x[2]"),
        ("x^2-1,2*x*y-3", "x,y: x^2-1, 2*x*y-3"),
        ("x=0,2*y=1", "x,y: x, 2*y-1"),
        ("12,18", ": 12, 18"),
        ("S*I - R", "I,R,S: I*S-R"),
        ("x1 x2 - x3", "x1,x2,x3: x1*x2-x3"),
        ("$.5x$, $.25 y$", "x,y: 1/2*x, 1/4*y"),
        ("1. x^2 + 2. y", "x,y: x^2+2*y"),
        ("alpha beta\nbeta - 1", "alpha,beta: alpha*beta, beta-1"),
        ("x (x + 1)\n(x - 1) (2)^2", "x: x^2+x, 4*x-4"),
        ("o1 = x", "o1,x: o1-x"),
        ("x' - S(1) - a[1, 2]", "S(1),a[1,2],x': -S(1)-a[1,2]+x'"),
        ("# vars: pi, I, x2y\npi - I - x2y", "pi,I,x2y: pi-I-x2y"),
        ("x,y\n0\nx-1,2*y-1,000", "x,y: x-1, 2*y-1, 0"),
    ] {
        let system = read(text);
        assert_eq!((shown(&system), system.warnings()), (expected.into(), &[][..]), "{text}");
    }
}

#[test]
fn doubtful_text_keeps_its_meaning_and_gets_a_warning() {
    for (text, line, column, part) in [
        ("1. x^2-y=0\n2. y^2-2=0", 1, 1, "numbers a list"),
        ("(1) x^2=y", 1, 1, "numbers a list"),
        ("(a) x^2=y\n(b) y=1", 1, 1, "numbers a list"),
        ("x^2=y\ny^2=2   (2.1)", 2, 9, "number of an equation"),
        ("0,5*x", 1, 2, "`0.5`"),
        ("x^2-y\n500*y^2-1,000", 2, 10, "`1000`"),
        ("x = 2,5*y", 1, 6, "`2.5`"),
        ("x + 1,5*y; y^2 - 1", 1, 6, "`1.5`"),
        ("Two curves\n\nx^2-y", 1, 1, "title"),
        ("Katsura-3\nx^2-y", 1, 1, "title"),
        (" 2\nx  - y", 1, 2, "exponent"),
        ("3\nx;\ny;", 1, 1, "PHCpack"),
        ("- x^2-y\n- y^2-2", 1, 1, "items of a list"),
        ("x -- y", 1, 3, "comment"),
        ("K[1]=x\nK[2]=y", 1, 1, "only names"),
        ("x^2 = pi", 1, 7, "π"),
        ("x^2 - I", 1, 7, "imaginary"),
        ("x2y-3*xy2", 1, 1, "`x^2*y`"),
        ("_[1]=x2-y", 1, 6, "ring line"),
        ("xy = 1, x + y = 3", 1, 1, "`x*y`"),
        ("x^2 + 1 mod 7", 1, 9, "a word"),
        ("Mod(1,7)*x", 1, 1, "function"),
        ("f[x] - 1", 1, 1, "factor of the bracket"),
        ("x,y\n0\nx-1\n2*y", 4, 1, "msolve would join"),
        ("poly f = x; ideal I = y;", 1, 6, "left out"),
        ("R = ZZ[x]\nideal(2*x)", 1, 1, "rationals"),
        ("ring r=0,(x,y),dp; poly f=xy^2;", 1, 27, "raises all"),
    ] {
        let system = read(text);
        let [warning] = system.warnings() else { panic!("{text}: {:?}", system.warnings()) };
        assert!(warning.to_string().contains(part), "{text}: {warning}");
        assert_eq!((warning.line(), warning.column()), (line, column), "{text}");
    }
    assert_eq!(shown(&read("1. x\n2. y")), "x,y: x, 2*y");
    let declared = Reader::new().variables(["x", "pi"]).read("x - pi", &Context::new()).unwrap();
    assert!(declared.warnings().is_empty());
}

#[test]
fn what_has_no_reading_is_refused_at_its_place() {
    for (text, line, column, cause) in [
        ("$.1^2 - $.2", 1, 1, "Magma"),
        ("x + P.1", 1, 5, "Magma"),
        ("ArcSin[x] - 1", 1, 1, "`ArcSin` is a function"),
        ("ring r=0,(x),dp;\nideal I = x2,\n  x/0;", 3, 5, "division by zero"),
        ("ring r=0,(x),dp; poly f = y;", 1, 27, "not among"),
        ("ring r=(0,a),(x),dp;", 1, 11, "parameters"),
        ("ring r=0,(x),ds;", 1, 14, "local"),
        ("ring r=6,(x),dp;", 1, 8, "not prime"),
        ("R = QQ[x]/ideal(x^2)", 1, 7, "quotient"),
        ("ideal I = x; ideal J = y;", 1, 20, "second system"),
        ("ideal I = x; ideal J = eliminate(I, x);", 1, 34, "list"),
        ("             2       2\nideal (x  - y, y  - 2)\n  2    2\n x  + y", 3, 3, "exponent"),
        ("[0, [1, [[1, 2], [3, 4]]]]:", 1, 10, "table of solutions"),
        ("1\nx + 2*i;", 2, 7, "imaginary unit"),
        ("x.^2 + 3i", 1, 8, "imaginary"),
        ("[x.^2 y.^2]", 1, 7, "new entry"),
        ("Eq(x**2 // 2, 1)", 1, 9, "`//`"),
        ("x == 1 && y == 2 || y == 3", 1, 18, "alternatives"),
        ("(x + 1, y", 1, 1, "never closed"),
        ("```\nx +\n* y\n```", 3, 1, "expected"),
        ("\\begin{cases} x = \\sqrt{2} \\end{cases}", 1, 19, "no part"),
    ] {
        let Err(Error::Read { error, .. }) = text.parse::<System>() else {
            panic!("{text} is read")
        };
        assert!(error.to_string().contains(cause), "{text}: {error}");
        assert_eq!((error.line(), error.column()), (line, column), "{text}: {error}");
    }
}

#[test]
fn definitions_that_double_reach_a_limit() {
    let text: String = (1..40).map(|line| format!("f{line} := f{0}+f{0};\n", line - 1)).collect();
    assert!(text.parse::<System>().unwrap_err().stop().is_some());
    let deep = format!("{}x{}", "Expand[".repeat(1000), "]".repeat(1000));
    assert!(deep.parse::<System>().unwrap_err().stop().is_some());
}

#[test]
fn bosphorus_has_comments_and_two_spellings() {
    let read =
        |text| Reader::new().read_boolean(&[text], None, &Context::new()).unwrap()[0].to_string();
    assert_eq!(read("c an example\nx1*x(2) + x(1)\nc\nx2 + 1"), "x(1)*x(2)+x(1),\nx(2)+1");
    assert_eq!(read("c x1 + 1"), "c*x1+1");
}

#[test]
fn the_target_of_fplll_is_no_row() {
    assert!("[[1 0]\n[0 2]]\n[3 3]".parse::<Lattice>().unwrap_err().to_string().contains("target"));
    assert_eq!("[1 0]\n[0 2]".parse::<Lattice>().unwrap().rows().len(), 2);
}

#[test]
fn options_of_any_call_give_the_field_or_are_refused() {
    for text in ["Factor[x^2+1, Modulus -> 2]", "factor(x**2+1, modulus=2)"] {
        assert_eq!(shown(&read(text)), "x mod 2: x^2+1");
    }
    for text in [
        "factor(x**2-2, extension=sqrt(2))",
        "Factor[x^2+1, GaussianIntegers -> True]",
        "factor(x^2+1, I);",
        "Poly(x**2+1, x, domain='QQ<I>')",
        "K.<a> = NumberField(x^2+1)",
    ] {
        let error = text.parse::<System>().unwrap_err().to_string();
        assert!(error.contains("changes the field"), "{text}: {error}");
    }
    assert!("ideal\"a2-1,b-a\"".parse::<System>().is_err());
    for text in
        ["Solve[x^2 == 2, x, Integers]", "Solve[x^2 == E, x]", "# extension: a^2-2\nx^2 - 2ax"]
    {
        assert_eq!(read(text).warnings().len(), 1, "{text}");
    }
}
