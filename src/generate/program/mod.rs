//! The programs that the fuzzer makes: one uniform tree for phrases, terms, patterns and types.
//!
//! The tree and its printer share nothing with the parser and printer under test, and being
//! uniform, the tree needs only one shrinker.

mod scope;
mod shrink;
mod source;

pub(crate) type Name = &'static str;

/// The names that programs bind. They are few, so that shadowing happens.
pub(crate) const VARIABLES: [Name; 16] = [
    "x", "y", "z", "u", "v", "w", "s", "r", "f", "g", "h", "k", "m", "n", "p", "q",
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    pub form: Form,
    pub parts: Vec<Node>,
}

/// Each form, with its parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// phrases
    Program,
    /// bindings
    Define {
        recursive: bool,
    },
    /// `Data`s
    Types,
    /// parameters, then `Variant`s or `Slot`s
    Data(Name),
    /// types
    Variant(Name),
    /// type
    Slot {
        name: Name,
        mutable: bool,
    },
    /// types
    Exception(Name),

    Var(Name),
    Literal(Name),
    /// pattern, body
    Fun,
    /// body
    Abstract(Name),
    /// cases
    Function,
    App,
    /// bindings, body
    Let {
        recursive: bool,
    },
    /// pattern, definition, and perhaps a `Forall`
    Binding,
    /// subject, cases
    Match,
    /// body, cases
    Try,
    /// pattern, body, and perhaps a guard
    Case,
    /// index, from, to, body
    For,
    While,
    If,
    Seq,
    /// One or two operands. `::`, and `|` in a pattern, are operators too.
    Operator(Name),
    /// `assert`, `lazy`, or `exception` in a pattern, with its operand
    Keyword(Name),
    Tuple,
    List,
    Array,
    /// array, index, and perhaps the value to store
    Index,
    /// arguments
    Construct(Name),
    /// `Label`s
    Record,
    /// base, `Label`s
    Update,
    /// value
    Label(Name),
    /// record, and perhaps the value to store
    Field(Name),
    /// term, type
    Annot,
    /// The pattern or type `_`.
    Any,
    /// pattern, variable
    As,

    TypeVar(Name),
    /// Arguments. `->` and `*` are names too.
    Type(Name),
    /// variables, type
    Forall,
}

/// What may stand at a place in the tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sort {
    Term,
    Pattern,
    Type,
}

/// A place in a tree.
pub(crate) struct Site<'t> {
    pub path: Vec<usize>,
    pub sort: Sort,
    pub node: &'t Node,
}

impl Site<'_> {
    /// Whether the node is a whole term, pattern or type of this sort.
    pub fn is(&self, sort: Sort) -> bool {
        self.sort == sort && !self.node.form.is_clause()
    }
}

impl Form {
    pub fn of(self, parts: impl Into<Vec<Node>>) -> Node {
        let parts: Vec<Node> = parts.into();
        Node { form: self, parts }
    }

    pub fn leaf(self) -> Node {
        self.of([])
    }

    /// Whether it is a piece of its parent, and no term, pattern or type of its own.
    pub fn is_clause(self) -> bool {
        use Form::*;
        matches!(self, Program | Define { .. } | Types | Data(_) | Variant(_))
            || matches!(self, Slot { .. } | Exception(_) | Forall)
            || matches!(self, Binding | Case | Label(_))
    }

    /// The sort of the part at `position`, when the whole is of the sort `own`.
    fn sort_of(self, position: usize, own: Sort) -> Sort {
        use Form::*;
        match (self, position) {
            (Fun | Binding | Case | For, 0) => Sort::Pattern,
            (Annot, 1) | (Binding, 2) | (Types | Exception(_), _) => Sort::Type,
            _ => own,
        }
    }
}

impl Node {
    pub fn var(name: Name) -> Node {
        Form::Var(name).leaf()
    }

    pub fn fun(parameter: Name, body: Node) -> Node {
        Form::Fun.of([Node::var(parameter), body])
    }

    pub fn app(function: Node, argument: Node) -> Node {
        Form::App.of([function, argument])
    }

    pub fn let_in(pattern: Node, definition: Node, body: Node) -> Node {
        Form::Let { recursive: false }.of([Form::Binding.of([pattern, definition]), body])
    }

    /// The phrase `let name = definition`.
    pub fn define(name: Name, definition: Node) -> Node {
        Form::Define { recursive: false }.of([Form::Binding.of([Node::var(name), definition])])
    }

    /// The pattern, definition and body of a plain `let` with one binding.
    pub fn as_let(&self) -> Option<[&Node; 3]> {
        match (self.form, &self.parts[..]) {
            (Form::Let { recursive: false }, [binding, body]) => match &binding.parts[..] {
                [pattern, definition] => Some([pattern, definition, body]),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn is_declaration(&self) -> bool {
        matches!(self.form, Form::Types | Form::Exception(_))
    }

    /// How many type variables its parts begin with.
    fn arity(&self) -> usize {
        let is_parameter = |part: &&Node| matches!(part.form, Form::TypeVar(_));
        self.parts.iter().take_while(is_parameter).count()
    }

    /// This node, which is of `sort`, and all below it, parents first.
    pub fn sites(&self, sort: Sort) -> Vec<Site<'_>> {
        let mut sites: Vec<Site> = Vec::new();
        let (path, node) = (Vec::new(), self);
        let mut pending: Vec<Site> = vec![Site { path, sort, node }];
        while let Some(site) = pending.pop() {
            let parts = site.node.parts.iter().enumerate().rev();
            pending.extend(parts.map(|(position, node)| Site {
                path: [&site.path[..], &[position]].concat(),
                sort: site.node.form.sort_of(position, site.sort),
                node,
            }));
            sites.push(site);
        }
        sites
    }

    pub fn at(&self, path: &[usize]) -> &Node {
        path.iter().fold(self, |node, part| &node.parts[*part])
    }

    /// A copy with `new` at `path`.
    pub fn with(&self, path: &[usize], new: Node) -> Node {
        let mut copy: Node = self.clone();
        *(path.iter()).fold(&mut copy, |node, part| &mut node.parts[*part]) = new;
        copy
    }

    /// A copy without the part at `position`.
    pub fn without(&self, position: usize) -> Node {
        let mut copy: Node = self.clone();
        copy.parts.remove(position);
        copy
    }

    /// A copy in which each variable, binding or bound, is replaced if `image` has a term for it.
    pub fn substitute(&self, image: &impl Fn(Name) -> Option<Node>) -> Node {
        if let Form::Var(name) = self.form
            && let Some(node) = image(name)
        {
            return node;
        }
        let parts = self.parts.iter().map(|part| part.substitute(image));
        self.form.of(parts.collect::<Vec<Node>>())
    }

    /// The variables that occur, in order of first appearance.
    pub fn variables(&self) -> Vec<Name> {
        let mut names: Vec<Name> = Vec::new();
        let mut pending: Vec<&Node> = vec![self];
        while let Some(node) = pending.pop() {
            if let Form::Var(name) = node.form
                && VARIABLES.contains(&name)
                && !names.contains(&name)
            {
                names.push(name);
            }
            pending.extend(node.parts.iter().rev());
        }
        names
    }
}
