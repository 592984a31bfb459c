//! Evaluation of expressions: by value, from left to right. It never looks at a type.

use super::value::{
    Closure, Environment, Evaluated, Field, Function, Halt, Store, Suspension, Value, Variable,
};
use crate::base::stack::deep;
use crate::ir::view::{Case, Definition, Definitions, Direction, Expr, Fields, Pattern};
use crate::kernel::certificate::{Certificate, Head, NameId, TermId};
use crate::kernel::literals::literal_type;

/// Evaluates the terms of a certificate that the kernel has accepted.
pub(super) struct Machine<'a> {
    pub certificate: &'a Certificate,
    pub store: &'a Store<'a>,
    /// The steps that are left, which bound both time and memory.
    pub fuel: usize,
}

impl<'a> Machine<'a> {
    pub fn spend_fuel(&mut self, steps: usize) -> Evaluated<'a, ()> {
        self.fuel = self.fuel.checked_sub(steps).ok_or(Halt::OutOfFuel)?;
        Ok(())
    }

    /// Raises a standard exception, which has an argument if there is a `message`.
    pub fn raise<T>(&self, name: &'a str, message: Option<&'a str>) -> Evaluated<'a, T> {
        Err(Halt::Raised(
            self.store.constructed(name, message.map(Value::String)),
        ))
    }

    pub fn name(&self, name: NameId) -> &'a str {
        &self.certificate[name]
    }

    pub fn evaluate(&mut self, term: TermId, environment: Environment<'a>) -> Evaluated<'a> {
        self.spend_fuel(1)?;
        let closure = Closure { term, environment };
        let mut result: Evaluated = deep(|| self.evaluate_form(closure));
        if let Err(Halt::Stuck(stuck)) = &mut result {
            stuck.place.get_or_insert(closure);
        }
        result
    }

    fn evaluate_form(&mut self, closure: Closure<'a>) -> Evaluated<'a> {
        let Closure { term, environment } = closure;
        match self.certificate.expr(term) {
            Expr::Variable(name) => self.variable(name, environment),
            Expr::Literal(text) => self.literal(text),
            Expr::Lambda { .. } | Expr::Function { .. } => {
                Ok(Value::Function(Function::Closure(closure)))
            }
            Expr::Apply { function, argument } => {
                let function: Value = self.evaluate(function, environment)?;
                let argument: Value = self.evaluate(argument, environment)?;
                self.apply(function, argument)
            }
            Expr::Let { definitions, body } => {
                let inner: Environment = self.define(definitions, environment)?;
                self.evaluate(body, inner)
            }
            Expr::Annotated { inner: body, .. }
            | Expr::Exists { body, .. }
            | Expr::Rigid { body, .. }
            | Expr::LetException { body, .. } => self.evaluate(body, environment),
            Expr::Match { subject, cases } => self.match_with(subject, cases, environment),
            Expr::Try { body, cases } => self.try_with(body, cases, environment),
            Expr::If {
                condition,
                then_branch,
                else_branch,
            } => {
                let is_true: bool = self.evaluate(condition, environment)?.bool()?;
                let branch: Option<TermId> = if is_true {
                    Some(then_branch)
                } else {
                    else_branch
                };
                branch.map_or(Ok(Value::Unit), |branch| self.evaluate(branch, environment))
            }
            Expr::Sequence { first, second } => {
                self.evaluate(first, environment)?;
                self.evaluate(second, environment)
            }
            Expr::While { condition, body } => {
                while self.evaluate(condition, environment)?.bool()? {
                    self.evaluate(body, environment)?;
                }
                Ok(Value::Unit)
            }
            Expr::For {
                index,
                from,
                direction: Direction::Up,
                to,
                body,
            } => {
                let case = Case {
                    pattern: index,
                    guard: None,
                    body,
                };
                self.count_up(from, to, case, environment)
            }
            Expr::Assert(condition) => {
                if !self.evaluate(condition, environment)?.bool()? {
                    return self.raise("Assert_failure", None);
                }
                Ok(Value::Unit)
            }
            data => self.evaluate_data(data, environment),
        }
    }

    /// The forms that build a structure, or read or write one.
    fn evaluate_data(&mut self, expr: Expr, environment: Environment<'a>) -> Evaluated<'a> {
        let store: &Store = self.store;
        Ok(match expr {
            Expr::Lazy(term) => store.lazy(Suspension::Delayed(Closure { term, environment })),
            Expr::Tuple(components) => {
                Value::Tuple(store.values(self.evaluate_each(components, environment)?))
            }
            Expr::List(items) => {
                store.prepend(&self.evaluate_each(items, environment)?, Value::Nil)
            }
            Expr::Cons { head, tail } => Value::Cons {
                head: store.value(self.evaluate(head, environment)?),
                tail: store.value(self.evaluate(tail, environment)?),
            },
            Expr::Array(items) => store.array(self.evaluate_each(items, environment)?),
            Expr::Construct {
                constructor,
                argument,
            } => {
                let argument = argument
                    .map(|term| self.evaluate(term, environment))
                    .transpose()?;
                store.constructed(self.name(constructor), argument)
            }
            Expr::Record(fields) => store.record(self.evaluate_fields(fields, environment)?),
            Expr::Update { base, fields } => self.update(base, fields, environment)?,
            Expr::Field { record, field } => self
                .evaluate(record, environment)?
                .field(self.name(field))?
                .get(),
            Expr::SetField {
                record,
                field,
                value,
            } => {
                let record: Value = self.evaluate(record, environment)?;
                let value: Value = self.evaluate(value, environment)?;
                record.field(self.name(field))?.set(value);
                Value::Unit
            }
            _ => return Err(Halt::Unknown),
        })
    }

    fn evaluate_each(
        &mut self,
        terms: &[TermId],
        environment: Environment<'a>,
    ) -> Evaluated<'a, Vec<Value<'a>>> {
        terms
            .iter()
            .map(|term| self.evaluate(*term, environment))
            .collect()
    }

    fn evaluate_fields(
        &mut self,
        fields: Fields,
        environment: Environment<'a>,
    ) -> Evaluated<'a, Vec<Field<'a>>> {
        fields
            .iter()
            .map(|(name, term)| {
                Ok(Field::new(
                    self.name(name),
                    self.evaluate(term, environment)?,
                ))
            })
            .collect()
    }

    /// A variable that the program does not bind is a standard function.
    fn variable(&self, name: NameId, environment: Environment<'a>) -> Evaluated<'a> {
        match environment.lookup(name) {
            Some(variable) => variable.value.get().ok_or(Halt::Unknown),
            None => Ok(Value::Function(Function::Primitive {
                name: self.name(name),
                arguments: &[],
            })),
        }
    }

    pub fn literal(&self, text: NameId) -> Evaluated<'a> {
        let text: &str = self.name(text);
        let between_quotes: Option<&str> = text.get(1..text.len().saturating_sub(1));
        let value: Option<Value> = match literal_type(text) {
            Some(Head::Unit) => Some(Value::Unit),
            Some(Head::Bool) => text.parse().ok().map(Value::Bool),
            Some(Head::Int) => text.parse().ok().map(Value::Int),
            Some(Head::Float) => text.parse().ok().map(Value::Float),
            Some(Head::Char) => between_quotes.map(Value::Char),
            Some(Head::String) => between_quotes.map(Value::String),
            _ => None,
        };
        value.ok_or(Halt::Unknown)
    }

    /// `for index = from to to do body done`, where `case` is `index -> body`.
    fn count_up(
        &mut self,
        from: TermId,
        to: TermId,
        case: Case,
        environment: Environment<'a>,
    ) -> Evaluated<'a> {
        let first: i64 = self.evaluate(from, environment)?.int()?;
        let last: i64 = self.evaluate(to, environment)?.int()?;
        for index in first..=last {
            self.select([case], Value::Int(index), environment)?;
        }
        Ok(Value::Unit)
    }

    /// `{base with fields}` is a copy of the base, with those fields assigned.
    fn update(
        &mut self,
        base: TermId,
        fields: Fields,
        environment: Environment<'a>,
    ) -> Evaluated<'a> {
        let base: Value = self.evaluate(base, environment)?;
        let Value::Record(old_fields) = base else {
            return base.stuck("a record");
        };
        let copies = old_fields
            .iter()
            .map(|field| Field::new(field.name, field.value.get()));
        let record: Value = self.store.record(copies.collect());
        for field in self.evaluate_fields(fields, environment)? {
            record.field(field.name)?.set(field.value.get());
        }
        Ok(record)
    }

    pub fn apply(&mut self, function: Value<'a>, argument: Value<'a>) -> Evaluated<'a> {
        match function {
            Value::Function(Function::Closure(closure)) => self.call(closure, argument),
            Value::Function(Function::Constant(result)) => Ok(*result),
            Value::Function(Function::Primitive { name, arguments }) => {
                self.primitive(name, &[arguments, &[argument]].concat())
            }
            _ => function.stuck("a function"),
        }
    }

    fn call(
        &mut self,
        Closure { term, environment }: Closure<'a>,
        argument: Value<'a>,
    ) -> Evaluated<'a> {
        let certificate: &Certificate = self.certificate;
        match certificate.expr(term) {
            Expr::Lambda { parameter, body } => {
                let case = Case {
                    pattern: parameter,
                    guard: None,
                    body,
                };
                self.select([case], argument, environment)
            }
            Expr::Function { cases } => self.select(
                cases.iter().map(|case| certificate.case(*case)),
                argument,
                environment,
            ),
            _ => unreachable!("only `fun` and `function` evaluate to closures"),
        }
    }

    pub fn force(&mut self, lazy: Value<'a>) -> Evaluated<'a> {
        let Value::Lazy(contents) = lazy else {
            return lazy.stuck("a lazy value");
        };
        let value: Value = match contents.get() {
            Suspension::Forced(value) => value,
            Suspension::Delayed(Closure { term, environment }) => {
                self.evaluate(term, environment)?
            }
        };
        contents.set(Suspension::Forced(value));
        Ok(value)
    }

    /// The environment after a `let`.
    pub fn define(
        &mut self,
        definitions: Definitions,
        outer: Environment<'a>,
    ) -> Evaluated<'a, Environment<'a>> {
        if definitions.is_recursive {
            return self.define_recursively(definitions, outer);
        }
        let mut inner: Environment = outer;
        for Definition { pattern, value } in definitions.iter() {
            let value: Value = self.evaluate(value, outer)?;
            if !self.matches(pattern, value, &mut inner)? {
                return self.raise("Match_failure", None);
            }
        }
        Ok(inner)
    }

    /// Binds every name first and gives it its value later, so that closures can capture them all.
    fn define_recursively(
        &mut self,
        definitions: Definitions,
        mut environment: Environment<'a>,
    ) -> Evaluated<'a, Environment<'a>> {
        let mut variables: Vec<&Variable> = Vec::new();
        for definition in definitions.iter() {
            let Pattern::Variable(name) = self.certificate.pattern(definition.pattern) else {
                return Err(Halt::Unknown);
            };
            variables.push(self.store.bind(name, None, &mut environment));
        }
        for (variable, definition) in variables.into_iter().zip(definitions.iter()) {
            variable
                .value
                .set(Some(self.evaluate(definition.value, environment)?));
        }
        Ok(environment)
    }
}
