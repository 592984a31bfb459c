//! Writes the JSON of a derivation, right or wrong, from a compact text.
//!
//! `[form=detail type item…]` is a step. Its term is the form over the terms of its premises, and
//! its rule is the form's own. Among the items:
//!
//! - `x:T` is a step for a variable or a literal, and `x` a pattern that needs no step;
//! - `?` before a form or a name makes it a pattern;
//! - `{x:T;a=T;!E(T);#name}` is the step's context with a variable, a meaning, an exception or a
//!   declaration added, and holds for the items that follow;
//! - `[case item…]` makes a case of its items.
//!
//! Items stand in the order of the premises, so a definition comes before its pattern. A text is a
//! list of phrases, after an optional generalisation rule and the assumptions. A definition has
//! the type `_`, and ends with the context that it leaves. The variables `a` to `d` are rows 0 to 3.

use crate::notation::{Item, constructor, is_literal, items, name, names, push, share, split};
use serde_json::{Value, json};

/// Assumed wherever they are mentioned: name, variances, kind and members. `!` marks a mutable field.
const DECLARATIONS: [(&str, &[bool], &str, &str); 9] = [
    ("option", &[true], "variant", "None;Some(a)"),
    ("two", &[true], "variant", "Seq.Zero;Two(a,int)"),
    ("ref", &[false], "record", "!contents(a)"),
    ("duo", &[true, true], "record", "first(a);second(b)"),
    ("twin", &[true, true], "record", "first(a);second(b)"),
    ("cell", &[true, false], "record", "label(a);!held(b)"),
    ("sink", &[false], "abstract", ""),
    ("stream", &[true], "abstract", ""),
    ("alias", &[true], "abbreviation", "alias(list(a))"),
];

struct Builder {
    json: Value,
    declared: Vec<&'static str>,
}

/// What the items of a step or a phrase amount to.
#[derive(Default)]
struct Items {
    parts: Vec<usize>,
    premises: Vec<usize>,
    context: usize,
}

pub fn certificate(text: &str) -> Value {
    let items = items(text);
    let rules = ["always", "values", "relaxed", "never"];
    let rule = rules.into_iter().find(|rule| items[0].word() == *rule);
    let mut items = &items[usize::from(rule.is_some())..];
    let words: Vec<&str> = text.split(|c: char| !c.is_alphabetic()).collect();
    let mentioned = DECLARATIONS.iter().filter(|d| words.contains(&d.0));
    let mut builder = Builder {
        json: json!({
            "format": "typeproof-ml", "version": 1,
            "system": {
                "language": "paper",
                "generalization": rule.unwrap_or("values"),
                "recursive_types": false,
            },
            "names": [], "declarations": [], "types": vec![json!({"var": null}); 4], "terms": [],
            "contexts": [[0, "empty"]], "steps": [], "assumptions": 0, "phrases": [],
        }),
        declared: mentioned.clone().map(|d| d.0).collect(),
    };
    let mut context = 0;
    for (name, covariant, kind, members) in mentioned {
        builder.declare(name, covariant, kind, members);
        if !text.contains(&format!("types={name}")) {
            context = builder.extend(context, &format!("{{#{name}}}"));
        }
    }
    if items[0].word().starts_with('{') {
        context = builder.extend(context, items[0].word());
        items = &items[1..];
    }
    builder.json["assumptions"] = json!(context);
    for item in items {
        let phrase = match item {
            Item::Node(node) if node[1].word() == "_" => {
                let inside = builder.items(&node[2..], context);
                context = inside.context;
                json!([
                    builder.term(node[0].word(), inside.parts),
                    inside.premises,
                    context
                ])
            }
            _ => {
                let (step, term) = builder.step(item, context);
                json!([term, [step], context])
            }
        };
        push(&mut builder.json, "phrases", phrase);
    }
    builder.json
}

impl Builder {
    fn declare(&mut self, text: &str, covariant: &[bool], kind: &str, members: &str) {
        let mut rows = Vec::new();
        for member in split(members, ';') {
            let (text, types) = self.applied(member.trim_start_matches('!'));
            rows.push(json!([text, types, member.starts_with('!')]));
        }
        let parameters: Vec<usize> = (0..covariant.len()).collect();
        let row = json!([
            name(&mut self.json, text),
            parameters,
            covariant,
            vec![false; covariant.len()],
            kind,
            rows
        ]);
        push(&mut self.json, "declarations", row);
    }

    fn data(&self, text: &str) -> Option<usize> {
        self.declared.iter().position(|declared| *declared == text)
    }

    fn types(&mut self, texts: Vec<&str>) -> Vec<usize> {
        texts.into_iter().map(|text| self.ty(text)).collect()
    }

    fn applied(&mut self, text: &str) -> (usize, Vec<usize>) {
        let (head, arguments) = constructor(text);
        (name(&mut self.json, head), self.types(arguments))
    }

    fn ty(&mut self, text: &str) -> usize {
        let (head, arguments) = constructor(text);
        let arguments = self.types(arguments);
        let row = match (head.strip_prefix('∀'), self.data(head)) {
            _ if head.len() == 1 => return "abcd".find(head).unwrap(),
            (Some(bound), _) => json!({"forall": [self.types(split(bound, ',')), arguments[0]]}),
            (_, Some(data)) => json!({"con": [{"data": data}, arguments]}),
            _ => json!({"con": [head, arguments]}),
        };
        share(&mut self.json, "types", row)
    }

    fn extend(&mut self, mut context: usize, bindings: &str) -> usize {
        for text in split(&bindings[1..bindings.len() - 1], ';') {
            let binding = if let Some(exception) = text.strip_prefix('!') {
                json!({"exception": self.applied(exception)})
            } else if let Some(data) = text.strip_prefix('#') {
                json!({"data": self.data(data)})
            } else if let Some((x, ty)) = text.split_once(':') {
                json!({"variable": [name(&mut self.json, x), self.ty(ty)]})
            } else {
                json!({"meaning": self.types(split(text, '='))})
            };
            context = push(&mut self.json, "contexts", json!([context, binding]));
        }
        context
    }

    fn term(&mut self, form: &str, mut parts: Vec<usize>) -> usize {
        let (tag, detail) = form.split_once('=').unwrap_or((form, ""));
        let detail = match tag {
            "var" | "literal" | "construct" | "field" | "set-field" | "as" => {
                json!(name(&mut self.json, detail))
            }
            "let" | "let-rec" | "exists" | "scope" | "rigid" => {
                json!(self.types(split(detail, ',')))
            }
            "record" | "update" => json!(names(&mut self.json, detail)),
            "annot" => json!(self.ty(detail)),
            "types" => split(detail, ',').iter().map(|d| self.data(d)).collect(),
            "exception" => json!(self.applied(detail)),
            "external" => json!([name(&mut self.json, "x"), self.ty(detail)]),
            _ => Value::Null,
        };
        match tag {
            "let" | "let-rec" => parts.chunks_exact_mut(2).for_each(|pair| pair.reverse()),
            "for-up" | "for-down" => parts[..3].rotate_right(1),
            _ => {}
        }
        let form = if detail.is_null() {
            json!(tag)
        } else {
            json!({tag: detail})
        };
        push(&mut self.json, "terms", json!([form, parts]))
    }

    fn items(&mut self, items: &[Item], base: usize) -> Items {
        let mut all = Items {
            context: base,
            ..Items::default()
        };
        for item in items {
            match item {
                Item::Word(word) if word.starts_with('{') => all.context = self.extend(base, word),
                Item::Word(x) if !x.contains(':') => {
                    all.parts.push(self.term(&format!("var={x}"), Vec::new()));
                }
                Item::Node(node) if node[0].word() == "case" => {
                    let case = self.items(&node[1..], base);
                    all.premises.extend(case.premises);
                    all.parts.push(self.term("case", case.parts));
                }
                _ => {
                    let (step, term) = self.step(item, all.context);
                    all.premises.push(step);
                    all.parts.push(term);
                }
            }
        }
        all
    }

    /// Returns the step and its term.
    fn step(&mut self, item: &Item, context: usize) -> (usize, usize) {
        let (form, ty, items) = match item {
            Item::Node(node) => (node[0].word(), node[1].word(), &node[2..]),
            Item::Word(word) => word
                .split_once(':')
                .map(|(x, ty)| (x, ty, &[][..]))
                .unwrap(),
        };
        let (pattern, form) = (form.starts_with('?'), form.trim_start_matches('?'));
        let form = match item {
            Item::Node(_) => form.into(),
            _ if form == "_" => "any".into(),
            _ if is_literal(form) => format!("literal={form}"),
            _ => format!("var={form}"),
        };
        let mut inside = self.items(items, context);
        let tag = form.split('=').next().unwrap();
        if let ("as", &[first, second]) = (tag, &inside.parts[..]) {
            // The second derivation is about the pattern of the first.
            for row in inside.premises[0] + 1..=inside.premises[1] {
                let term = &mut self.json["steps"][row][2];
                *term = json!(term.as_u64().unwrap() as usize + first - second);
            }
            inside.parts.pop();
        }
        let (rule, term) = match tag {
            "gen" | "inst" => (tag, inside.parts[0]),
            _ => (rule(tag, pattern), self.term(&form, inside.parts)),
        };
        let row = json!([rule, context, term, self.ty(ty), inside.premises]);
        (push(&mut self.json, "steps", row), term)
    }
}

fn rule(form: &str, pattern: bool) -> &str {
    match form {
        _ if pattern => "pattern",
        "var" | "app" | "exists" | "rigid" => form,
        "fun" | "function" => "abs",
        "let" | "let-rec" | "exception" => "let",
        "match" | "try" | "for-up" | "for-down" => "match",
        "scope" => "exists",
        _ => "form",
    }
}
