//! Smaller programs like a given one: closed, shorter as text, and within the same features.

use super::{Form, Name, Node, Site, Sort, VARIABLES};
use crate::generate::features::{Feature, Features};
use std::rc::Rc;

/// Where the names for functions begin among `VARIABLES`.
const FUNCTIONS: usize = 8;
/// With more wrappers than this, there are too many ways to take off three.
const WRAPPERS: usize = 12;

impl Node {
    /// Big cuts come first. The candidates are made as they are asked for.
    pub fn shrinks(&self, features: Features) -> impl Iterator<Item = Node> + use<> {
        let program: Rc<Node> = Rc::new(self.clone());
        let sites = self.sites(Sort::Term).into_iter();
        let places: Vec<(Vec<usize>, Sort)> = sites.map(|site| (site.path, site.sort)).collect();
        let local = places.into_iter().flat_map(move |(path, sort)| {
            let program: Rc<Node> = program.clone();
            let node: &Node = program.at(&path);
            let mut candidates: Vec<Node> = node.cuts(sort);
            if !node.form.is_clause() {
                candidates.splice(0..0, leaves(&program, sort, features));
            }
            candidates.extend(node.rewrites(sort, features));
            (candidates.into_iter()).map(move |new| program.with(&path, new))
        });
        let length: usize = self.to_string().len();
        let all = self.extracts().into_iter().chain(local);
        let whole: Node = self.clone();
        let late = std::iter::once_with(move || whole.unwrappings()).flatten();
        let is_shorter = move |new: &Node| new.to_string().len() < length;
        let all = all.chain(self.declaration_cuts()).chain(late);
        // A change that saves nothing itself may leave a declaration unused.
        (all.filter(Node::is_closed)).filter_map(move |new| match is_shorter(&new) {
            true => Some(new),
            false => Some(new.without_unused_declarations()).filter(is_shorter),
        })
    }

    pub fn without_unused_declarations(mut self) -> Node {
        let declarations: usize = self.parts.iter().filter(|p| p.is_declaration()).count();
        for position in (0..declarations).rev() {
            let shorter: Node = self.without(position);
            if shorter.is_closed() {
                self = shorter;
            }
        }
        self
    }

    /// The program without a definition that nothing uses. What is left has the types that it had.
    pub fn without_dead_code(&self) -> Vec<Node> {
        let is_dead = |bindings: &[Node], rest: &Node| {
            bindings
                .iter()
                .all(|binding| self.ignores(rest, &binding.parts[0]))
        };
        let mut programs: Vec<Node> = Vec::new();
        for (position, phrase) in self.parts.iter().enumerate() {
            let later: Node = Form::Program.of(&self.parts[position + 1..]);
            if phrase.is_declaration() || later.parts.is_empty() || is_dead(&phrase.parts, &later) {
                programs.push(self.without(position));
            }
        }
        for Site { path, node, .. } in self.sites(Sort::Term) {
            match (node.form, &node.parts[..]) {
                (Form::Let { .. }, [bindings @ .., body]) if is_dead(bindings, body) => {
                    programs.push(self.with(&path, body.clone()))
                }
                (Form::Seq, [_, last]) => programs.push(self.with(&path, last.clone())),
                _ => {}
            }
        }
        programs.retain(Node::is_closed);
        programs
    }

    /// Each closed subterm as a program of its own, the smallest first.
    pub fn extracts(&self) -> Vec<Node> {
        let declarations = self.parts.iter().filter(|phrase| phrase.is_declaration());
        let sites = self.sites(Sort::Term).into_iter();
        let terms = sites.filter(|site| site.is(Sort::Term));
        let alone = |site: Site| {
            let phrase = Node::define(VARIABLES[0], site.node.clone());
            let phrases: Vec<Node> = declarations.clone().cloned().chain([phrase]).collect();
            Form::Program.of(phrases)
        };
        let mut programs: Vec<Node> = terms.map(alone).filter(Node::is_closed).collect();
        programs.sort_by_cached_key(|program| program.to_string().len());
        programs
    }

    /// The node with a part removed, and the nodes below it that could stand in its place.
    fn cuts(&self, sort: Sort) -> Vec<Node> {
        use Form::*;
        let count: usize = self.parts.len();
        let removable = match self.form {
            Program | Define { .. } | Types | Data(_) | Variant(_) | Exception(_) => 0..count,
            Function | Tuple | List | Array | Construct(_) | Record | Type(_) => 0..count,
            Match | Try | Update | Field(_) => 1..count,
            Let { .. } | Forall => 0..count - 1,
            Binding | Case | If | Index => 2..count,
            _ => 0..0,
        };
        let below = self.sites(sort).into_iter().skip(1);
        let fitting = below.filter(|site| site.is(sort));
        let mut cuts: Vec<Node> = match self.form.is_clause() {
            true => Vec::new(),
            false => fitting.map(|site| site.node.clone()).collect(),
        };
        cuts.extend(removable.map(|position| self.without(position)));
        cuts
    }

    /// Simpler forms with much the same meaning.
    fn rewrites(&self, sort: Sort, features: Features) -> Vec<Node> {
        use Form::*;
        let mut new: Vec<Node> = Vec::new();
        let mut bind = |pattern: &Node, definition: &Node, body: &Node| {
            if let Var(name) = pattern.form {
                new.push(body.substitute(&|x| (x == name).then(|| definition.clone())));
            }
            if features.has(Feature::Let) {
                new.push(Node::let_in(
                    pattern.clone(),
                    definition.clone(),
                    body.clone(),
                ));
            }
            if features.has(Feature::Unit) {
                new.push(Seq.of([definition.clone(), body.clone()]));
            }
        };
        match (self.form, &self.parts[..]) {
            _ if let Some([pattern, definition, body]) = self.as_let() => {
                bind(pattern, definition, body)
            }
            (App, [f, x]) if f.form == Fun => bind(&f.parts[0], x, &f.parts[1]),
            (Match, [subject, case]) => bind(&case.parts[0], subject, &case.parts[1]),
            (Function, [case]) => new.push(Fun.of(&case.parts[..2])),
            (Let { recursive: true }, parts) => new.push(Let { recursive: false }.of(parts)),
            (Define { recursive: true }, parts) => new.push(Define { recursive: false }.of(parts)),
            (Slot { name, .. }, parts) => {
                let mutable: bool = false;
                new.push(Slot { name, mutable }.of(parts));
            }
            (Operator("::"), [head, _]) => new.push(List.of([head.clone()])),
            (Program, _) => new.extend((1..self.parts.len()).filter_map(|i| self.inline(i))),
            _ => {}
        }
        if sort == Sort::Term && !self.form.is_clause() {
            new.extend(self.pairs(features));
        }
        new
    }

    /// Two of the subterms, joined by a form that asks little of them.
    fn pairs(&self, features: Features) -> Vec<Node> {
        let mut near: Vec<Site> = self.sites(Sort::Term);
        near.retain(|site| (1..=2).contains(&site.path.len()) && site.is(Sort::Term));
        let forms = [
            (Form::Seq, Feature::Unit),
            (Form::App, Feature::Lambda),
            (Form::List, Feature::Lists),
        ];
        let mut pairs: Vec<Node> = Vec::new();
        for (i, first) in near.iter().enumerate() {
            let apart = |later: &&Site| !later.path.starts_with(&first.path);
            for second in near[i..].iter().filter(apart) {
                let allowed = forms.iter().filter(|(_, feature)| features.has(*feature));
                let parts: [Node; 2] = [first.node.clone(), second.node.clone()];
                pairs.extend(allowed.map(|(form, _)| form.of(parts.clone())));
            }
        }
        pairs
    }

    /// The program with the definition before `position` put in place of its name.
    fn inline(&self, position: usize) -> Option<Node> {
        let (earlier, later) = self.parts.split_at(position);
        let (definition, earlier) = earlier.split_last()?;
        let (Form::Define { .. }, [binding]) = (definition.form, &definition.parts[..]) else {
            return None;
        };
        let Form::Var(name) = binding.parts[0].form else {
            return None;
        };
        let image = |x: Name| (x == name).then(|| binding.parts[1].clone());
        let later = later.iter().map(|phrase| phrase.substitute(&image));
        Some(Form::Program.of(earlier.iter().cloned().chain(later).collect::<Vec<Node>>()))
    }

    /// Two or three nodes give way to their last parts at once. A `ref` or a list around a value
    /// can only go together with what takes the value out again.
    fn unwrappings(&self) -> Vec<Node> {
        use Form::*;
        let is_wrapper = |site: &Site| match (site.node.form, &site.node.parts[..]) {
            (App, [function, _]) => function.parts.is_empty(),
            (Fun, _) | (Operator(_) | Keyword(_) | List | Array | Construct(_), [_]) => true,
            _ => false,
        };
        let mut wrappers: Vec<Site> = self.sites(Sort::Term);
        wrappers.retain(is_wrapper);
        if wrappers.len() > WRAPPERS {
            return Vec::new();
        }
        // Inner nodes go first, which leaves the paths to the outer ones as they are.
        let unwrap = |program: &Node, position: usize| {
            let path: &[usize] = &wrappers[position].path;
            let parts: &[Node] = &program.at(path).parts;
            program.with(path, parts[parts.len() - 1].clone())
        };
        let mut programs: Vec<Node> = Vec::new();
        for (first, second) in (0..wrappers.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let program: Node = unwrap(&unwrap(self, first), second);
            programs.extend((0..second).map(|third| unwrap(&program, third)));
            programs.push(program);
        }
        programs
    }

    /// A parameter, an argument or a field can only go from its declaration and its uses at once.
    fn declaration_cuts(&self) -> Vec<Node> {
        use Form::*;
        let mut cuts: Vec<Node> = Vec::new();
        for Site { node, .. } in self.sites(Sort::Term) {
            let used: Form = match node.form {
                Data(name) => Type(name),
                Variant(name) | Exception(name) => Construct(name),
                Slot { name, .. } => {
                    let field = |part: &Node| [node.form, Label(name)].contains(&part.form);
                    cuts.push(self.prune(&|_, _, part| field(part)));
                    continue;
                }
                _ => continue,
            };
            for position in 0..node.parts.len() {
                let owner = |form: Form| form == node.form || form == used;
                cuts.push(self.prune(&|form, i, _| owner(form) && i == position));
            }
        }
        cuts
    }

    /// A copy without the parts that `cut` picks, given their parent's form and their position.
    fn prune(&self, cut: &dyn Fn(Form, usize, &Node) -> bool) -> Node {
        let kept = (self.parts.iter().enumerate()).filter(|(i, part)| !cut(self.form, *i, part));
        let parts: Vec<Node> = kept.map(|(_, part)| part.prune(cut)).collect();
        self.form.of(parts)
    }

    /// The same program with the customary names: f, g, h for functions, x, y, z for the rest.
    pub fn renamed(&self) -> Node {
        let sites: Vec<Site> = self.sites(Sort::Term);
        let is_function = |name: Name| {
            sites
                .iter()
                .any(|site| match (site.node.form, &site.node.parts[..]) {
                    (Form::App, [f, _]) => f.form == Form::Var(name),
                    (Form::Binding, [f, e, ..]) => f.form == Form::Var(name) && e.form == Form::Fun,
                    _ => false,
                })
        };
        let mut unused: Vec<Name> = VARIABLES.to_vec();
        let pick = |name: Name| {
            let suits = |new: &Name| VARIABLES[FUNCTIONS..].contains(new) == is_function(name);
            let position: usize = unused.iter().position(suits).unwrap_or(0);
            (name, unused.remove(position))
        };
        let names: Vec<(Name, Name)> = self.variables().into_iter().map(pick).collect();
        self.substitute(&|old| Some(Node::var(names.iter().find(|pair| pair.0 == old)?.1)))
    }
}

/// The shortest things of a sort.
fn leaves(program: &Node, sort: Sort, features: Features) -> Vec<Node> {
    use Form::*;
    let x: Name = VARIABLES[0];
    let constants: Vec<(Node, Feature)> = match sort {
        Sort::Term => vec![
            (Literal("0").leaf(), Feature::Ints),
            (Literal("()").leaf(), Feature::Unit),
            (List.leaf(), Feature::Lists),
            (Literal("\"\"").leaf(), Feature::Strings),
            (Literal("true").leaf(), Feature::Bools),
            (Construct("None").leaf(), Feature::Variants),
            (Node::var("not"), Feature::Bools),
            (Node::var("succ"), Feature::Ints),
            (Node::app(Node::var("ref"), List.leaf()), Feature::Refs),
            (Node::fun(x, Node::var(x)), Feature::Lambda),
        ],
        Sort::Pattern => vec![(Any.leaf(), Feature::Unit), (Node::var(x), Feature::Lambda)],
        Sort::Type => vec![
            (Any.leaf(), Feature::Lambda),
            (TypeVar("a").leaf(), Feature::Lambda),
            (TypeVar("b").leaf(), Feature::Lambda),
            (Type("int").leaf(), Feature::Ints),
        ],
    };
    let lists = |node: &Node| node.parts.iter().any(|part| part.form == List);
    let allowed = constants.into_iter().filter(|(node, feature)| {
        features.has(*feature) && (features.has(Feature::Lists) || !lists(node))
    });
    let mut leaves: Vec<Node> = allowed.map(|(node, _)| node).collect();
    if sort != Sort::Type {
        leaves.extend(program.variables().into_iter().map(Node::var));
    }
    leaves
}
