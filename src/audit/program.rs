//! Is a theorem about the source file?
//!
//! The source is read as inference would read it, and the two programs are walked in step. They
//! may differ in layout, comments and sugar, which reading removes, and in the names of their type
//! variables.

use super::annotations::{AnnotationVariables, Annotations, Depth, Quantifier};
use super::comparison::Comparison;
use super::{another_program, assumptions, declarations, system};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::Program;
use crate::ir::matching::TypesInTerm;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, TermId};
use std::iter::zip;

/// Requires the phrases `terms` of a certificate to be those of `source`, under the same
/// assumptions. An error points into the source.
pub(super) fn check(
    certificate: &Certificate,
    terms: &[TermId],
    source: &Program,
    annotations: Annotations,
) -> Result<(), Error> {
    system::check_language(certificate, &source.tables)?;
    let mut comparison = Comparison::new(&source.tables, certificate);
    assumptions::check_against_source(&mut comparison)?;

    let mut walk = Walk {
        variables: AnnotationVariables::new(&comparison, annotations),
        comparison,
    };
    for (&written, &certified) in zip(&source.phrases, terms) {
        if let Err(term) = walk.compare(written, certified, Depth::ASSUMPTIONS.deeper()) {
            let span: Span = source.spans.get(term.row()).copied().unwrap_or_default();
            return Err(another_program().label(span, "it differs here"));
        }
    }
    // A phrase left out could be the ill-typed one, and one added could hide a value by its name.
    if terms.len() != source.phrases.len() {
        return Err(another_program().note(format!(
            "it has {} top-level phrases, and this program {}",
            terms.len(),
            source.phrases.len()
        )));
    }
    declarations::check_members(&walk.comparison)?;
    declarations::check_namesakes(&walk.comparison)
}

/// Throughout, a `written` term is the source's and a `certified` one is the certificate's.
struct Walk<'c> {
    comparison: Comparison<'c>,
    variables: AnnotationVariables,
}

impl Walk<'_> {
    /// Fails with the first term of the source, in reading order, that the certificate lacks.
    fn compare(&mut self, written: TermId, certified: TermId, depth: Depth) -> Result<(), TermId> {
        let source: &Certificate = self.comparison.expected;
        let certificate: &Certificate = self.comparison.found;

        // An implicit binder matters only through the annotations that use its variables.
        let (written, variables) = source.without_implicit_binders(written);
        self.variables
            .of_source
            .bind(&variables, Quantifier::Exists, depth);
        let (certified, variables) = certificate.without_implicit_binders(certified);
        self.variables
            .of_certificate
            .bind(&variables, Quantifier::Exists, depth);

        let own_depth: Depth = depth.deeper();
        let is_same: bool = self.comparison.matcher().have_same_form(written, certified)
            && self.compare_types(written, certified, own_depth);
        if !is_same {
            return Err(written);
        }

        let body_of_let: Option<TermId> = match source.as_expr(written) {
            Some(Expr::Let { body, .. }) => Some(body),
            _ => None,
        };
        for (&written, &certified) in zip(source.children(written), certificate.children(certified))
        {
            // The variables of a `let` do not reach its body. The kernel takes them for wildcards
            // there, so they must not pass for bound ones.
            if Some(written) == body_of_let {
                self.variables.leave(own_depth);
            }
            deep(|| self.compare(written, certified, own_depth.deeper()))?;
        }
        self.variables.leave(depth);
        Ok(())
    }

    /// Compares the types that two terms of one form hold, or binds the variables that they bind.
    fn compare_types(&mut self, written: TermId, certified: TermId, depth: Depth) -> bool {
        let comparison: &mut Comparison = &mut self.comparison;
        let variables: &mut AnnotationVariables = &mut self.variables;
        let mut bind = |written, certified, quantifier: Quantifier| {
            variables.of_source.bind(written, quantifier, depth);
            variables.of_certificate.bind(certified, quantifier, depth);
            true
        };
        match (
            comparison.expected.types_in(written),
            comparison.found.types_in(certified),
        ) {
            (TypesInTerm::Nothing, TypesInTerm::Nothing) => true,
            (TypesInTerm::Solvable(written), TypesInTerm::Solvable(certified)) => {
                bind(written, certified, Quantifier::Exists)
            }
            (TypesInTerm::Rigid(written), TypesInTerm::Rigid(certified)) => {
                bind(written, certified, Quantifier::Forall)
            }
            (TypesInTerm::Annotation(written), TypesInTerm::Annotation(certified)) => {
                variables.annotations_agree(comparison, written, certified, depth)
            }
            (TypesInTerm::Declarations(written), TypesInTerm::Declarations(certified)) => {
                comparison.same_declarations(written, certified)
            }
            (
                TypesInTerm::ExceptionArguments(written),
                TypesInTerm::ExceptionArguments(certified),
            ) => comparison.same_types(written, certified),
            (TypesInTerm::ExternalScheme(written), TypesInTerm::ExternalScheme(certified)) => {
                comparison.same_scheme(written, certified)
            }
            _ => false,
        }
    }
}
