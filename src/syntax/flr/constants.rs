//! The forms of FL/R that are typed as calls of constants, such as `#begin/3`.

use super::data::Datum;
use super::expressions::{KeywordForm, Parsed, Parser};
use super::prelude::primitives;
use super::words::identifier;
use crate::base::error::Error;
use crate::base::wording::near_miss;
use crate::ir::derived::PRIMOP;
use crate::syntax::tree::{ExpressionKind, Path};

impl<'a> Parser<'a> {
    /// The call of the constant that a form is typed as.
    pub(super) fn call(
        &self,
        constant: &str,
        form: KeywordForm,
        operands: &[Parsed<'a>],
    ) -> Parsed<'a> {
        let constant = Path::unqualified(self.arena.alloc_str(constant), form.keyword_span);
        let kind = ExpressionKind::Unary {
            operator: self.arena.alloc(constant),
            operand: self.arena.alloc(self.tuple(operands, form.span).expression),
        };
        Parsed::impure(kind, form.span)
    }

    /// The `O E ...` of `(primop O E ...)`
    pub(super) fn primop(&mut self, form: KeywordForm<'a>) -> Result<Parsed<'a>, Error> {
        let name: &str = form.keyword;
        if !primitives().any(|primitive| primitive == name) {
            let error = Error::ill_typed(form.keyword_span, format!("unbound primitive {name}"));
            return Err(match near_miss(name, primitives()) {
                Some(guess) => error.note(format!("did you mean {guess}?")),
                None => error,
            });
        }
        let operands: Vec<Parsed> = self.expressions(form.operands)?;
        Ok(self.call(&format!("{PRIMOP}{name}"), form, &operands))
    }

    /// `(begin E E ...)`, or `(tuple E ...)`
    pub(super) fn variadic(&mut self, form: KeywordForm<'a>) -> Result<Parsed<'a>, Error> {
        let operands: Vec<Parsed> = self.expressions(form.operands)?;
        let constant = format!("#{}/{}", form.keyword, operands.len());
        Ok(self.call(&constant, form, &operands))
    }

    /// `(tuple-ref E INDEX SIZE)`
    pub(super) fn tuple_ref(
        &mut self,
        form: KeywordForm<'a>,
        index: usize,
        size: usize,
    ) -> Result<Parsed<'a>, Error> {
        let (tuple, written_index) = (&form.operands[0], &form.operands[1]);
        if !(1..=size).contains(&index) {
            let message = format!("a tuple of size {size} has no such component");
            return Err(Error::ill_typed(written_index.span, message).note("the first is number 1"));
        }
        let tuple: Parsed = self.expression(tuple)?;
        Ok(self.call(&format!("#tuple-ref/{index}/{size}"), form, &[tuple]))
    }

    /// `(go (I ...) E E ...)` hands its constant a procedure from the channels to all the threads.
    pub(super) fn go(
        &mut self,
        form: KeywordForm<'a>,
        channels: &Datum<'a>,
        threads: &[Datum<'a>],
    ) -> Result<Parsed<'a>, Error> {
        let procedure: Parsed = self.lambda(channels, form.span, |parser| {
            let threads: Vec<Parsed> = parser.expressions(threads)?;
            Ok(parser.tuple(&threads, form.span))
        })?;
        let channel_count: usize = channels.list().unwrap_or_default().len();
        let constant = format!("#go/{channel_count}/{}", threads.len());
        Ok(self.call(&constant, form, &[procedure]))
    }

    /// `(talk! I E)`, or `(listen I)`
    pub(super) fn communication(
        &mut self,
        form: KeywordForm<'a>,
        channel: &Datum,
    ) -> Result<Parsed<'a>, Error> {
        identifier(channel)?;
        let operands: Vec<Parsed> = self.expressions(form.operands)?;
        Ok(self.call(&format!("#{}", form.keyword), form, &operands))
    }
}
