//! Programs of any size.

/// Ordinary definitions over lists and variants, repeated under new names.
pub fn coursework(lines: usize) -> String {
    const TEXT: &str = include_str!("coursework.ml.in");
    let copies = 0..lines.div_ceil(TEXT.lines().count());
    copies.map(|i| TEXT.replace('§', &i.to_string())).collect()
}

/// Polymorphic definitions, each of which instantiates two earlier ones.
pub fn definitions(count: usize) -> String {
    let next = |i: usize| {
        format!(
            "let d{i} p q = let (l, r) = d{} q p in d{} r l\n",
            i / 2,
            i - 1
        )
    };
    "let d0 p q = (q, p)\n".to_owned() + &(1..count).map(next).collect::<String>()
}

/// One expression of nested polymorphic lets.
pub fn nested_lets(count: usize) -> String {
    let next = |i: usize| format!("let g{i} = fun v -> g{} (g{} v) in\n", i / 2, i - 1);
    let lets: String = (1..count).map(next).collect();
    format!(
        "let result = let g0 = fun v -> v in\n{lets}g{} ()\n",
        count - 1
    )
}

/// Each function applies the one before twice, which squares the leaves of its type.
pub fn doubling(depth: usize) -> String {
    let next = |i: usize| format!("let g{i} v = g{0} (g{0} v) in\n", i - 1);
    let lets: String = (1..=depth).map(next).collect();
    format!("let result = let g0 v = (v, v) in\n{lets}ignore (g{depth} ())\n")
}
