//! Which of our codes a matrix generates, and in which order of bits.

use super::equivalence::{Given, Matcher};
use super::matrix::{Embedding, Matrix};
use super::{cyclic_forms, weights};
use crate::cyclic::{Cyclic, FAMILY};
use crate::form::Form;
use crate::patterns::Patterns;
use crate::word::{Message, Word, mask, positions};

/// Up to here the lightest words are few enough to search any order of the bits.
pub(crate) const LONGEST_IN_ANY_ORDER: usize = 48;
/// Up to here there is time to try every choice of unsent bits, and many information sets.
const SHORT: usize = 24;

pub(crate) fn embedding(matrix: &Matrix) -> Option<Embedding> {
    let (k, information_set) = (matrix.rows.len(), matrix.information_set());
    let members = FAMILY.iter().flat_map(|member| [(member, false), (member, true)]);
    let mut possible = members.filter(|&(&(length, ..), extended)| {
        length / 2 + usize::from(extended) == matrix.n - k && length.div_ceil(2) >= k
    });
    possible.find_map(|(&(length, d, generators), extended)| {
        let forms = generators.map(|generator| {
            let cyclic = Cyclic::new(length, d, generator);
            Form { unsent: Form::top(&cyclic, cyclic.k - k), cyclic, extended }
        });
        if let Some(form) = forms.iter().find(|form| form.rows() == matrix.rows) {
            return Some(Embedding { form: form.clone(), places: (0..matrix.n).collect() });
        }
        let cyclic = cyclic_forms::best(matrix, &forms);
        if cyclic.as_ref().is_some_and(|found| found.misplaced(information_set) == 0) {
            return cyclic;
        }
        let searched = search(matrix, &forms, d + usize::from(extended));
        cyclic.into_iter().chain(searched).min_by_key(|found| found.misplaced(information_set))
    })
}

/// `forms` differ in their generator alone.
fn search(matrix: &Matrix, forms: &[Form; 2], distance: usize) -> Option<Embedding> {
    let (plain, shortening) = (&forms[0].cyclic, forms[0].shortening());
    if matrix.n > LONGEST_IN_ANY_ORDER
        || matrix.rows.len() > LONGEST_IN_ANY_ORDER / 2
        || weights::distance(&matrix.rows) < distance
    {
        return None;
    }
    let mut matcher = Matcher::new(matrix, distance);
    // The maps i → a·i + b take any two positions to any other two, and our code to that of one
    // generator or the other. In an extended code, any position can be the overall parity bit.
    let free = if shortening == 0 { 2 + usize::from(forms[0].extended) } else { 0 };
    let other_choices = Patterns::of_weight(plain.k, shortening).take_while(|_| matrix.n <= SHORT);
    let others = other_choices.map(|unsent| unsent as Message).filter(|&u| u != forms[0].unsent);
    let with_unsent = |unsent| forms.iter().map(move |form| Form { unsent, ..form.clone() });
    let found = [forms[0].unsent]
        .into_iter()
        .chain(others)
        .flat_map(with_unsent)
        .find_map(|form| matcher.embed(&form, &[Given::Lowest(free)]))?;

    // If the layout's message lies on ours, a core needs only wires. Next best is all but one bit.
    let set = matrix.information_set();
    let exchanges = positions(if matrix.n <= SHORT { set } else { 0 }).flat_map(|from| {
        positions(mask(matrix.n) & !set).map(move |to| set ^ (1 << from | 1 << to))
    });
    let aligned = [vec![set], exchanges.collect::<Vec<Word>>()].into_iter().find_map(|sets| {
        let conditions: Vec<Given> = sets.into_iter().map(Given::InformationSet).collect();
        with_unsent(found.form.unsent).find_map(|form| matcher.embed(&form, &conditions))
    });
    aligned.or(Some(found))
}
