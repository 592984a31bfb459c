//! Call by value, left to right, over the certificate's own terms. It never looks at a type.

use super::value::*;
use crate::kernel::certificate::{Certificate, Form, Head, NameId, Term, TermId};
use crate::kernel::literals::literal_type;
use std::cell::Cell;

pub(super) struct Machine<'a> {
    pub c: &'a Certificate,
    pub store: &'a Store<'a>,
    pub fuel: usize,
}

impl<'a> Machine<'a> {
    pub fn burn(&mut self, amount: usize) -> Evaluated<'a, ()> {
        self.fuel = self.fuel.checked_sub(amount).ok_or(Halt::OutOfFuel)?;
        Ok(())
    }

    pub fn block(&self, tag: Tag<'a>, values: &[Value<'a>]) -> Value<'a> {
        let cells = values.iter().copied().map(Cell::new);
        Value::Block(tag, self.store.cells.alloc_extend(cells))
    }

    pub fn prepend(&self, items: &[Value<'a>], tail: Value<'a>) -> Value<'a> {
        (items.iter()).rfold(tail, |tail, head| self.block(Tag::Cons, &[*head, tail]))
    }

    pub fn list(&self, items: &[Value<'a>]) -> Value<'a> {
        self.prepend(items, self.block(Tag::Nil, &[]))
    }

    pub fn record(&self, mut fields: Vec<(&'a str, Value<'a>)>) -> Value<'a> {
        fields.sort_by_key(|field| field.0);
        let block = |(name, value): (&'a str, Value<'a>)| self.block(Tag::Field(name), &[value]);
        self.block(Tag::Record, &Vec::from_iter(fields.into_iter().map(block)))
    }

    /// Raises a standard exception, which has an argument if there is a `message`.
    pub fn raise<T>(&self, name: &'a str, message: Option<&'a str>) -> Evaluated<'a, T> {
        let argument: Option<Value> = message.map(Value::String);
        Err(Halt::Raised(
            self.block(Tag::Constructor(name), argument.as_slice()),
        ))
    }

    pub fn bind(&self, name: NameId, value: Option<Value<'a>>, to: &mut Environment<'a>) {
        let (value, outer) = (Cell::new(value), *to);
        *to = Some(self.store.links.alloc(Link { name, value, outer }));
    }

    pub fn literal(&self, text: NameId) -> Evaluated<'a> {
        let text: &'a str = &self.c[text];
        let inside: Option<&str> = text.get(1..text.len().saturating_sub(1));
        let value: Option<Value> = match literal_type(text) {
            Some(Head::Unit) => Some(Value::Unit),
            Some(Head::Bool) => text.parse().ok().map(Value::Bool),
            Some(Head::Int) => text.parse().ok().map(Value::Int),
            Some(Head::Float) => text.parse().ok().map(Value::Float),
            Some(Head::Char) => inside.map(Value::Char),
            Some(Head::String) => inside.map(Value::String),
            _ => None,
        };
        value.ok_or(Halt::Unknown)
    }

    pub fn evaluate(&mut self, term: TermId, environment: Environment<'a>) -> Evaluated<'a> {
        self.burn(1)?;
        let mut result = crate::base::stack::deep(|| self.reduce(term, environment));
        if let Err(Halt::Stuck { place, .. }) = &mut result {
            place.get_or_insert((term, environment));
        }
        result
    }

    fn reduce(&mut self, term: TermId, scope: Environment<'a>) -> Evaluated<'a> {
        use Form::*;
        let c: &'a Certificate = self.c;
        let Term { form, parts } = &c[term];
        match (form, &parts[..]) {
            (Var(x), _) => match lookup(scope, *x) {
                Some(link) => link.value.get().ok_or(Halt::Unknown),
                None => Ok(self.block(Tag::Primitive(&c[*x]), &[])),
            },
            (Fun | Function, _) => Ok(Value::Closure(term, scope)),
            (Lazy, [body]) => Ok(self.block(Tag::Lazy, &[Value::Thunk(*body, scope)])),
            (Let(_) | LetRec(_), [pairs @ .., body]) => {
                let inner: Environment = self.define(form, pairs, scope)?;
                self.evaluate(*body, inner)
            }
            (Annot(_) | Exists(_) | Scope(_) | Rigid(_) | Exception(..), [body]) => {
                self.evaluate(*body, scope)
            }
            (If, [test, branches @ ..]) => {
                let taken = usize::from(!self.evaluate(*test, scope)?.bool()?);
                (branches.get(taken)).map_or(Ok(Value::Unit), |e| self.evaluate(*e, scope))
            }
            (Match, [subject, cases @ ..]) => match self.evaluate(*subject, scope) {
                Err(Halt::Raised(exception)) => self.handle(cases, exception, true, scope),
                subject => self.select(cases, subject?, scope),
            },
            (Try, [body, cases @ ..]) => match self.evaluate(*body, scope) {
                Err(Halt::Raised(exception)) => self.handle(cases, exception, false, scope),
                result => result,
            },
            (While, [test, body]) => {
                while self.evaluate(*test, scope)?.bool()? {
                    self.evaluate(*body, scope)?;
                }
                Ok(Value::Unit)
            }
            (ForUp, [index, from, to, body]) => {
                for i in self.evaluate(*from, scope)?.int()?..=self.evaluate(*to, scope)?.int()? {
                    self.arm(&[*index, *body], Value::Int(i), scope)?;
                }
                Ok(Value::Unit)
            }
            _ => {
                let mut values: Vec<Value> = Vec::with_capacity(parts.len());
                for part in parts {
                    values.push(self.evaluate(*part, scope)?);
                }
                self.combine(form, &values)
            }
        }
    }

    /// The forms that first evaluate all their parts.
    fn combine(&mut self, form: &'a Form, values: &[Value<'a>]) -> Evaluated<'a> {
        use Form::*;
        let c: &'a Certificate = self.c;
        let named = |names: &[NameId], values: &[Value<'a>]| -> Vec<(&'a str, Value<'a>)> {
            names
                .iter()
                .map(|x| &c[*x])
                .zip(values.iter().copied())
                .collect()
        };
        Ok(match (form, values) {
            (Literal(text), _) => self.literal(*text)?,
            (App, [function, argument]) => self.apply(*function, *argument)?,
            (Seq, [_, last]) => *last,
            (Assert, [test]) if test.bool()? => Value::Unit,
            (Assert, _) => self.raise("Assert_failure", None)?,
            (Tuple, _) => self.block(Tag::Tuple, values),
            (List, _) => self.list(values),
            (Cons, _) => self.block(Tag::Cons, values),
            (Array, _) => self.block(Tag::Array, values),
            (Construct(name), _) => self.block(Tag::Constructor(&c[*name]), values),
            (Record(names), _) => self.record(named(names, values)),
            (Update(names), [base, values @ ..]) => {
                let mut fields: Vec<(&str, Value)> = named(names, values);
                base.field(fields[0].0)?;
                for field in base.cells(Tag::Record, "a record")? {
                    if let Value::Block(Tag::Field(name), [old]) = field.get()
                        && fields.iter().all(|new| new.0 != name)
                    {
                        fields.push((name, old.get()));
                    }
                }
                self.record(fields)
            }
            (Field(name), [record]) => record.field(&c[*name])?.get(),
            (SetField(name), [record, value]) => {
                record.field(&c[*name])?.set(*value);
                Value::Unit
            }
            _ => return Err(Halt::Unknown),
        })
    }

    pub fn apply(&mut self, function: Value<'a>, argument: Value<'a>) -> Evaluated<'a> {
        match function {
            Value::Closure(term, scope) if self.c[term].form == Form::Fun => {
                self.select(&[term], argument, scope)
            }
            Value::Closure(term, scope) => self.select(&self.c[term].parts, argument, scope),
            Value::Block(Tag::Constant, [result]) => Ok(result.get()),
            Value::Block(Tag::Primitive(name), earlier) => {
                let arguments = earlier.iter().map(Cell::get).chain([argument]);
                self.primitive(name, &Vec::from_iter(arguments))
            }
            _ => function.is_not("a function"),
        }
    }

    pub fn force(&mut self, lazy: Value<'a>) -> Evaluated<'a> {
        let contents: &Cell<Value> = &lazy.cells(Tag::Lazy, "a lazy value")?[0];
        if let Value::Thunk(term, scope) = contents.get() {
            contents.set(self.evaluate(term, scope)?);
        }
        Ok(contents.get())
    }

    /// The environment after a `let` or `let rec` with these patterns and definitions.
    pub fn define(
        &mut self,
        form: &Form,
        pairs: &[TermId],
        outer: Environment<'a>,
    ) -> Evaluated<'a, Environment<'a>> {
        let mut inner: Environment = outer;
        let mut recursive: Vec<(Environment, TermId)> = Vec::new();
        for [pattern, definition] in pairs.as_chunks::<2>().0 {
            if let (Form::LetRec(_), Form::Var(name)) = (form, &self.c[*pattern].form) {
                self.bind(*name, None, &mut inner);
                recursive.push((inner, *definition));
                continue;
            }
            let value: Value = self.evaluate(*definition, outer)?;
            if !self.matches(*pattern, value, &mut inner)? {
                return self.raise("Match_failure", None);
            }
        }
        for (own, definition) in recursive {
            let value: Value = self.evaluate(definition, inner)?;
            own.inspect(|link| link.value.set(Some(value)));
        }
        Ok(inner)
    }
}
