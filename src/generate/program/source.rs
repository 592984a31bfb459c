//! Programs as OCaml source: one phrase a line, with no sugar, so that a small parser reads it.

use super::{Form, Name, Node};
use std::fmt::{Display, Formatter, Result};

/// How tightly a form binds. A form is put in parentheses where a higher level is needed.
type Level = u8;
const SEQUENCE: Level = 0;
/// The forms that reach as far to the right as they can.
const BINDER: Level = 1;
const CONDITIONAL: Level = 2;
const ASSIGNMENT: Level = 3;
const COMPONENT: Level = 4;
const SIGN: Level = 11;
const APPLICATION: Level = 12;
const ARGUMENT: Level = 13;
const ATOM: Level = 14;

/// The levels of an infix operator's left operand, of the whole, and of its right operand.
fn infix(operator: Name) -> [Level; 3] {
    let left = |level: Level| [level, level, level + 1];
    let right = |level: Level| [level + 1, level, level];
    match operator {
        "|" => left(CONDITIONAL),
        ":=" => right(ASSIGNMENT),
        "||" => right(4),
        "&&" => right(5),
        "=" | "<" | "|>" => left(6),
        "@" | "@@" | "^" => right(7),
        "::" => right(8),
        "+" | "-" | "+." => left(9),
        _ => left(10),
    }
}

/// A node where a level is needed.
struct At<'t>(&'t Node, Level);

/// Nodes where a level is needed, and what separates them.
struct Each<'t>(&'t [Node], Level, &'static str);

impl Node {
    fn level(&self) -> Level {
        use Form::*;
        match (self.form, self.parts.len()) {
            (Seq, _) => SEQUENCE,
            (Fun | Abstract(_) | Function | Let { .. } | Match | Try | As | Type("->"), _) => {
                BINDER
            }
            (If | For | While | Type("*"), _) => CONDITIONAL,
            (Index, 3) | (Field(_), 2) => ASSIGNMENT,
            (Operator("!"), _) | (Index | Field(_), _) => ARGUMENT,
            (Operator(_), 1) => SIGN,
            (Operator(operator), _) => infix(operator)[1],
            (Literal(text), _) if text.starts_with('-') || text.contains("..") => SIGN,
            (App | Keyword(_), _) | (Construct(_), 1..) => APPLICATION,
            _ => ATOM,
        }
    }

    /// The level needed of a function that is applied. `A x` would be a constructor's argument.
    fn as_function(&self) -> At<'_> {
        match (self.form, self.parts.len()) {
            (Form::App, _) => At(self, APPLICATION),
            (Form::Construct(_) | Form::Literal("()" | "true" | "false"), _) | (Form::List, 0) => {
                At(self, ATOM + 1)
            }
            _ => At(self, ARGUMENT),
        }
    }

    /// The level needed before a dot. `1.f` would be a float, and `A.f` a module's value.
    fn before_dot(&self) -> At<'_> {
        match self.form {
            Form::Construct(_) | Form::Literal(_) | Form::Operator(_) => At(self, ATOM + 1),
            _ => At(self, ARGUMENT),
        }
    }
}

impl Display for At<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            At(node, needed) if node.level() < *needed => write!(f, "({node})"),
            At(node, _) => node.fmt(f),
        }
    }
}

impl Display for Each<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let Each(nodes, level, separator) = *self;
        nodes.iter().enumerate().try_for_each(|(i, node)| {
            f.write_str(if i == 0 { "" } else { separator })?;
            At(node, level).fmt(f)
        })
    }
}

/// Only the last case may end in a form that would take in the cases after it.
fn cases(f: &mut Formatter, cases: &[Node]) -> Result {
    for (i, case) in cases.iter().enumerate() {
        case.parts[0].fmt(f)?;
        if let Some(guard) = case.parts.get(2) {
            write!(f, " when {}", At(guard, CONDITIONAL))?;
        }
        match i + 1 == cases.len() {
            true => write!(f, " -> {}", case.parts[1])?,
            false => write!(f, " -> {} | ", At(&case.parts[1], CONDITIONAL))?,
        }
    }
    Ok(())
}

fn applied_type(f: &mut Formatter, arguments: &[Node], name: Name) -> Result {
    match arguments {
        [] => f.write_str(name),
        [argument] => write!(f, "{} {name}", At(argument, ATOM)),
        _ => write!(f, "({}) {name}", Each(arguments, BINDER, ", ")),
    }
}

fn declaration(f: &mut Formatter, name: Name, data: &Node) -> Result {
    let (parameters, members) = data.parts.split_at(data.arity());
    applied_type(f, parameters, name)?;
    match members.first().map(|member| member.form) {
        Some(Form::Slot { .. }) => write!(f, " = {{{}}}", Each(members, 0, "; ")),
        _ => write!(f, " = {}", Each(members, 0, " | ")),
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut Formatter) -> Result {
        use Form::*;
        let closed = |node| At(node, CONDITIONAL);
        let items = |nodes| Each(nodes, CONDITIONAL, "; ");
        let keyword = |recursive: bool| if recursive { "let rec" } else { "let" };
        match (self.form, &self.parts[..]) {
            (Program, phrases) => phrases.iter().try_for_each(|p| writeln!(f, "{p}")),
            (Define { recursive }, bindings) => {
                write!(f, "{} {}", keyword(recursive), Each(bindings, 0, " and "))
            }
            (Types, group) => write!(f, "type {}", Each(group, 0, " and ")),
            (Data(name), _) => declaration(f, name, self),
            (Variant(name), [_, ..]) => write!(f, "{name} of {}", Each(&self.parts, ATOM, " * ")),
            (Slot { name, mutable }, [ty]) => {
                write!(f, "{}{name} : {ty}", if mutable { "mutable " } else { "" })
            }
            (Exception(name), types) => write!(f, "exception {}", Variant(name).of(types)),

            (Var(text) | Literal(text) | Construct(text) | Variant(text), []) => f.write_str(text),
            (Fun, [pattern, body]) => write!(f, "fun {} -> {body}", At(pattern, ATOM)),
            (Abstract(name), [body]) => write!(f, "fun (type {name}) -> {body}"),
            (Function, all) => f.write_str("function ").and(cases(f, all)),
            (App, [g, x]) => write!(f, "{} {}", g.as_function(), At(x, ARGUMENT)),
            (Let { recursive }, [bindings @ .., body]) => {
                let bindings = Each(bindings, 0, " and ");
                write!(f, "{} {bindings} in {body}", keyword(recursive))
            }
            (Binding, [pattern, definition]) => write!(f, "{pattern} = {definition}"),
            (Binding, [name, definition, ty]) => write!(f, "{name} : {ty} = {definition}"),
            (Match, [e, all @ ..]) => write!(f, "match {} with ", closed(e)).and(cases(f, all)),
            (Try, [e, all @ ..]) => write!(f, "try {} with ", closed(e)).and(cases(f, all)),
            (For, [index, from, to, body]) => {
                let (from, to) = (closed(from), closed(to));
                write!(f, "for {index} = {from} to {to} do {body} done")
            }
            (While, [test, body]) => write!(f, "while {} do {body} done", closed(test)),
            (If, [test, yes, no @ ..]) => {
                write!(f, "if {} then {}", closed(test), At(yes, ASSIGNMENT))?;
                // An `if` in the last place could take the `else` of another one further out.
                (no.iter()).try_for_each(|no| write!(f, " else {}", At(no, ASSIGNMENT)))
            }
            (Seq, [first, last]) => write!(f, "{}; {last}", closed(first)),
            (Operator("!"), [operand]) => write!(f, "!{}", At(operand, ATOM)),
            (Operator(sign), [operand]) => write!(f, "{sign} {}", At(operand, APPLICATION)),
            (Operator(operator), [left, right]) => {
                let [before, _, after] = infix(operator);
                write!(f, "{} {operator} {}", At(left, before), At(right, after))
            }
            (Keyword(word) | Construct(word), [x]) => write!(f, "{word} {}", At(x, ARGUMENT)),
            (Construct(name), parts) => write!(f, "{name} ({})", Each(parts, COMPONENT, ", ")),
            (Tuple, parts) => write!(f, "({})", Each(parts, COMPONENT, ", ")),
            (List, parts) => write!(f, "[{}]", items(parts)),
            (Array, parts) => write!(f, "[|{}|]", items(parts)),
            (Index, [array, index]) => write!(f, "{}.({index})", array.before_dot()),
            (Index, [array, index, value]) => {
                let value = At(value, ASSIGNMENT);
                write!(f, "{}.({index}) <- {value}", array.before_dot())
            }
            (Record, labels) => write!(f, "{{{}}}", items(labels)),
            (Update, [base, labels @ ..]) => {
                write!(f, "{{{} with {}}}", At(base, ATOM), items(labels))
            }
            (Label(name), [value]) => write!(f, "{name} = {}", closed(value)),
            (Field(name), [record]) => write!(f, "{}.{name}", record.before_dot()),
            (Field(name), [record, value]) => {
                let value = At(value, ASSIGNMENT);
                write!(f, "{}.{name} <- {value}", record.before_dot())
            }
            (Annot, [term, ty]) => write!(f, "({} : {ty})", closed(term)),
            (Any, []) => f.write_str("_"),
            (As, [pattern, name]) => write!(f, "{pattern} as {name}"),

            (TypeVar(name), []) => write!(f, "'{name}"),
            (Type("->"), [from, to]) => write!(f, "{} -> {to}", closed(from)),
            (Type("*"), components) => Each(components, ATOM, " * ").fmt(f),
            (Type(name), arguments) => applied_type(f, arguments, name),
            (Forall, [ty]) => ty.fmt(f),
            (Forall, [variables @ .., ty]) => write!(f, "{}. {ty}", Each(variables, 0, " ")),
            (form, parts) => unreachable!("{form:?} with {} parts is ill-formed", parts.len()),
        }
    }
}
