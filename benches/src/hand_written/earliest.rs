//! The scan for the next event.

use std::hint::select_unpredictable;

/// The least of some times, none negative, and the first index that has it.
///
/// Which time is least cannot be predicted, so there are no branches. Groups of four are settled
/// apart, which keeps the chain of dependent comparisons short. The caller's constant length unrolls it.
#[inline(always)]
pub fn earliest(times: &[f64]) -> (f64, usize) {
    let at = |index: usize| (times[index].to_bits(), index);
    let earlier = |first: (u64, usize), second: (u64, usize)| {
        let wins = second.0 < first.0;
        (select_unpredictable(wins, second.0, first.0), select_unpredictable(wins, second.1, first.1))
    };
    let four = |first| earlier(earlier(at(first), at(first + 1)), earlier(at(first + 2), at(first + 3)));
    let mut best = four(0);
    for group in 1..times.len() / 4 {
        best = earlier(best, four(4 * group));
    }
    for index in times.len() / 4 * 4..times.len() {
        best = earlier(best, at(index));
    }
    (f64::from_bits(best.0), best.1)
}

#[cfg(test)]
mod tests {
    use super::earliest;

    #[test]
    fn the_first_of_two_least_times_wins() {
        for first in 0..18 {
            for second in first..18 {
                let mut times = [f64::INFINITY; 18];
                (times[first], times[second]) = (0.5, 0.5);
                assert_eq!(earliest(&times), (0.5, first));
            }
        }
    }
}
