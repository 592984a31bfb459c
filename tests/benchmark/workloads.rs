//! OCaml programs of any size.

/// Ordinary definitions over lists and variants, repeated under new names.
pub fn coursework(lines: usize) -> String {
    const TEXT: &str = include_str!("coursework.ml.in");
    let copies = 0..lines.div_ceil(TEXT.lines().count());
    copies.map(|i| TEXT.replace('§', &i.to_string())).collect()
}

/// Polymorphic definitions, each of which instantiates two earlier ones.
pub fn definitions(count: usize) -> String {
    let mut program = String::from("let d0 p q = (q, p)\n");
    for i in 1..count {
        let far: usize = i / 2;
        let near: usize = i - 1;
        program += &format!("let d{i} p q = let (l, r) = d{far} q p in d{near} r l\n");
    }
    program
}

/// One expression of nested polymorphic lets.
pub fn nested_lets(count: usize) -> String {
    let mut program = String::from("let result = let g0 = fun v -> v in\n");
    for i in 1..count {
        program += &format!("let g{i} = fun v -> g{} (g{} v) in\n", i / 2, i - 1);
    }
    program + &format!("g{} ()\n", count - 1)
}

/// Each function applies the one before twice, which squares the leaves of its type.
pub fn doubling(depth: usize) -> String {
    let mut program = String::from("let result = let g0 v = (v, v) in\n");
    for i in 1..=depth {
        program += &format!("let g{i} v = g{0} (g{0} v) in\n", i - 1);
    }
    program + &format!("ignore (g{depth} ())\n")
}
