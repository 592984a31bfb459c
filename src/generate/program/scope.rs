//! Whether a tree is a closed program that OCaml can parse.
//!
//! Mutation and shrinking propose trees freely, and keep those that pass here. So whatever a
//! checker then refuses, it refuses for its types.

use super::{Form, Name, Node, Sort, VARIABLES};

const PRELUDE_CONSTRUCTORS: [Name; 4] = ["None", "Some", "Not_found", "Failure"];
const CONSTANT_TYPES: [Name; 7] = ["int", "bool", "string", "float", "char", "unit", "exn"];
const UNARY_TYPES: [Name; 5] = ["list", "option", "ref", "array", "Lazy.t"];

/// What a name stands for.
#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Variable(Name),
    Member(Name),
    /// A type, with its arity.
    Type(Name, usize),
    Parameter(Name),
}

#[derive(Default)]
struct Scope {
    entries: Vec<Entry>,
    /// In a declaration, a type has no variable but the parameters, and no `_`.
    declaring: bool,
}

impl Node {
    pub fn is_closed(&self) -> bool {
        Scope::default().admits(self, Sort::Term)
    }

    /// Whether a part of this program leaves the variables of `pattern` unused.
    pub fn ignores(&self, part: &Node, pattern: &Node) -> bool {
        let bound: Vec<Name> = pattern.variables();
        let others = VARIABLES.into_iter().filter(|name| !bound.contains(name));
        let mut scope = Scope::default();
        scope.entries.extend(others.map(Entry::Variable));
        scope.declare(self);
        scope.admits(part, Sort::Term)
    }

    fn is_variable(&self) -> bool {
        matches!(self.form, Form::Var(_))
    }

    /// Whether it may follow `let rec x =`. OCaml allows more, under a check that is not typing.
    fn is_function(&self) -> bool {
        match self.form {
            Form::Abstract(_) => self.parts.iter().all(Node::is_function),
            form => matches!(form, Form::Fun | Form::Function),
        }
    }

    fn is_handler(&self) -> bool {
        self.parts[0].form == Form::Keyword("exception")
    }

    /// Whether the parts are as many, and of the kinds, that the form needs.
    fn has_shape(&self) -> bool {
        use Form::*;
        let all = |nodes: &[Node], form: Form| nodes.iter().all(|node| node.form == form);
        let labels = |nodes: &[Node]| nodes.iter().all(|node| matches!(node.form, Label(_)));
        let bindings = |nodes: &[Node], recursive: bool| {
            let function = |b: &Node| b.parts[0].is_variable() && b.parts[1].is_function();
            !nodes.is_empty() && all(nodes, Binding) && (!recursive || nodes.iter().all(function))
        };
        match (self.form, &self.parts[..]) {
            (Program, phrases) => phrases.iter().any(|phrase| !phrase.is_declaration()),
            (Define { recursive }, parts) => bindings(parts, recursive),
            (Let { recursive }, [parts @ .., e]) => bindings(parts, recursive) && e.form != Binding,
            (Binding, [name, _, _]) | (As, [_, name]) | (For, [name, _, _, _]) => {
                name.is_variable()
            }
            (Function, cases @ [_, ..]) => !cases.iter().any(Node::is_handler),
            (Try, [e, cases @ ..]) => e.form != Case && Function.of(cases).has_shape(),
            (Match, [e, cases @ ..]) => e.form != Case && !cases.iter().all(Node::is_handler),
            (Update, [base, rest @ ..]) => !rest.is_empty() && !base.form.is_clause(),
            (Record, parts @ [_, ..]) => labels(parts),
            (Data(_), parts) => {
                let members: &[Node] = &parts[self.arity()..];
                !members.is_empty() && members.iter().all(|member| member.form.is_clause())
            }
            (Forall, [variables @ .., _]) => self.arity() >= variables.len(),
            (Tuple | Type("*"), parts) => parts.len() >= 2,
            (Types | Function | Record | Forall | Let { .. } | Try | Match | Update, []) => false,
            (Binding | As | For, parts) => self.form == Binding && parts.len() == 2,
            _ => true,
        }
    }
}

impl Scope {
    fn knows(&self, entry: Entry) -> bool {
        self.entries.contains(&entry)
    }

    fn binds(&self, node: &Node, sort: Sort) -> bool {
        use Form::*;
        match (node.form, node.parts.len()) {
            (Var(name), _) if sort == Sort::Pattern => VARIABLES.contains(&name),
            (Var(name), _) => !VARIABLES.contains(&name) || self.knows(Entry::Variable(name)),
            (Construct(name) | Label(name) | Field(name), _) => {
                PRELUDE_CONSTRUCTORS.contains(&name) || self.knows(Entry::Member(name))
            }
            (Type("*"), _) | (Type("->"), 2) => true,
            (Type(name), 0) if CONSTANT_TYPES.contains(&name) => true,
            (Type(name), 1) if UNARY_TYPES.contains(&name) => true,
            (Type(name), arity) => self.knows(Entry::Type(name, arity)),
            (TypeVar(name), _) => !self.declaring || self.knows(Entry::Parameter(name)),
            (Any, _) => !self.declaring,
            _ => true,
        }
    }

    fn bind(&mut self, pattern: &Node) {
        self.entries
            .extend(pattern.variables().into_iter().map(Entry::Variable));
    }

    fn declare(&mut self, node: &Node) {
        self.entries.extend(match node.form {
            Form::Data(name) => Some(Entry::Type(name, node.arity())),
            Form::Variant(name) | Form::Exception(name) | Form::Slot { name, .. } => {
                Some(Entry::Member(name))
            }
            _ => None,
        });
        node.parts.iter().for_each(|part| self.declare(part));
    }

    /// Checks the parts from `first` on, before `last`.
    fn admits_parts(&mut self, node: &Node, sort: Sort, first: usize, last: usize) -> bool {
        let mut parts = node.parts.iter().enumerate().take(last).skip(first);
        parts.all(|(i, part)| self.admits(part, node.form.sort_of(i, sort)))
    }

    /// A phrase leaves its names in scope; a term does not.
    fn admits(&mut self, node: &Node, sort: Sort) -> bool {
        use Form::*;
        if !node.has_shape() || !self.binds(node, sort) {
            return false;
        }
        let (outer, count) = (self.entries.len(), node.parts.len());
        // The parts before this one do not see what the form binds.
        let seen_from: usize = match node.form {
            Let { recursive: false } => count - 1,
            Define { recursive: false } => count,
            For => 3,
            _ => 0,
        };
        let before = self.admits_parts(node, sort, 0, seen_from);
        match node.form {
            Fun | Case | For => self.bind(&node.parts[0]),
            Let { .. } | Define { .. } => {
                let bindings = node.parts.iter().filter(|part| part.form == Binding);
                bindings.for_each(|binding| self.bind(&binding.parts[0]));
            }
            Abstract(name) => self.entries.push(Entry::Type(name, 0)),
            Types | Exception(_) => self.declare(node),
            Data(_) => self.entries.extend(node.parts.iter().filter_map(|part| {
                let TypeVar(name) = part.form else {
                    return None;
                };
                Some(Entry::Parameter(name))
            })),
            _ => {}
        }
        self.declaring |= node.is_declaration();
        let after = before && self.admits_parts(node, sort, seen_from, count);
        self.declaring &= !node.is_declaration();
        if !node.is_declaration() && !matches!(node.form, Define { .. }) {
            self.entries.truncate(outer);
        }
        let raised = |part: &Node| part.form == Keyword("exception");
        after && (node.form == Case || !node.parts.iter().any(raised))
    }
}
