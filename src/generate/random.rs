//! Uniform choices from quickcheck's generator, whose own integers favour extreme values.

use quickcheck::Gen;

/// `Gen` chooses uniformly only from a slice, so a number is chosen from a slice of numbers.
static NUMBERS: [u16; 4096] = {
    let mut numbers = [0; 4096];
    let mut number = 0;
    while number < numbers.len() {
        numbers[number] = number as u16;
        number += 1;
    }
    numbers
};

/// A number below `end`, or 0 if there is none. Above 4096, low numbers are likelier.
pub(crate) fn below(random: &mut Gen, end: usize) -> usize {
    if end > NUMBERS.len() {
        let high: usize = below(random, end.div_ceil(NUMBERS.len()));
        return (high * NUMBERS.len() + below(random, NUMBERS.len())) % end;
    }
    random
        .choose(&NUMBERS[..end])
        .map_or(0, |number| usize::from(*number))
}

/// One of the items, of which there must be some.
pub(crate) fn one_of<T: Copy>(random: &mut Gen, items: &[T]) -> T {
    items[below(random, items.len())]
}

/// True in `percent` calls out of a hundred.
pub(crate) fn chance(random: &mut Gen, percent: usize) -> bool {
    below(random, 100) < percent
}

/// A position, each as likely as its weight. It is 0 if every weight is.
pub(crate) fn weighted(random: &mut Gen, weights: &[usize]) -> usize {
    let mut point: usize = below(random, weights.iter().sum());
    for (position, weight) in weights.iter().enumerate() {
        if point < *weight {
            return position;
        }
        point -= weight;
    }
    0
}
