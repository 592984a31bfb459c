//! Whether a name written beside a step is a name of some rule.

/// In lower case, with letters for its symbols and without its punctuation.
fn plain(name: &str) -> String {
    let spelt = [
        ("->", "arrow"),
        ("∀", "forall"),
        ("λ", "lambda"),
        ("*", "times"),
    ];
    let name: &str = name.trim().trim_end_matches('*');
    let name: String = (spelt.iter()).fold(name.to_lowercase(), |name, (sign, word)| {
        name.replace(sign, word)
    });
    name.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Whether `written` names the rule that figures call `rule`.
pub(super) fn is_name_of(written: &str, rule: &str) -> bool {
    let (whole, own) = (plain(written), plain(rule));
    let lines = include_str!("names.txt").lines();
    let others = lines.filter_map(|line| line.strip_prefix(rule)?.strip_prefix(": "));
    let is_known = |name: &str| {
        let mut others = others.clone().flat_map(|names| names.split(' '));
        !name.is_empty() && name == own || others.any(|other| other == name)
    };
    let prefixes = ["", "t", "p", "ct", "hm", "dm"];
    written.trim() == rule
        || prefixes
            .iter()
            .any(|prefix| whole.strip_prefix(prefix).is_some_and(is_known))
}
