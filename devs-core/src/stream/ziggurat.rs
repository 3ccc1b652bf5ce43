//! Exponential values by Marsaglia and Tsang's ziggurat: 98% of them cost one draw and one product.
//!
//! The density is covered by 256 layers of equal area. Layer 0 is the lowest, and includes the tail.

use super::{Stream, open_unit};

const LAYERS: usize = 256;
/// Where the tail begins, and the area of each layer.
const TAIL: f64 = 7.697_117_470_131_05;
const AREA: f64 = 0.003_949_659_822_581_557;

struct Steps {
    /// The width of each layer, and then 0.
    width: [f64; LAYERS + 1],
    /// The density at each width.
    height: [f64; LAYERS + 1],
}

/// The compiler works this out with exact IEEE arithmetic, so it is the same everywhere.
static STEPS: Steps = {
    let (mut width, mut height) = ([0.0; LAYERS + 1], [1.0; LAYERS + 1]);
    (width[0], height[0]) = (TAIL + 1.0, 0.0);
    (width[1], height[1]) = (TAIL, AREA / (TAIL + 1.0));
    let mut layer = 2;
    while layer < LAYERS {
        height[layer] = height[layer - 1] + AREA / width[layer - 1];
        width[layer] = minus_log(height[layer]);
        layer += 1;
    }
    Steps { width, height }
};

/// For a value in (0, 1), by the series of the inverse hyperbolic tangent.
const fn minus_log(mut value: f64) -> f64 {
    let mut doublings = 0.0;
    while value < 0.7 {
        (value, doublings) = (2.0 * value, doublings + 1.0);
    }
    let ratio = (1.0 - value) / (1.0 + value);
    let (mut sum, mut odd) = (0.0, 27.0);
    while odd > 0.0 {
        (sum, odd) = (sum * ratio * ratio + 1.0 / odd, odd - 2.0);
    }
    doublings * core::f64::consts::LN_2 + 2.0 * ratio * sum
}

impl Stream {
    /// An exponential value with mean 1. It is never 0.
    ///
    /// Inlining it would keep the modeller's transitions from being inlined in turn.
    #[inline(never)]
    pub(super) fn standard_exponential(&mut self) -> f64 {
        let bits = self.bits();
        let layer = bits as usize % LAYERS;
        let value = open_unit(bits) * STEPS.width[layer];
        if value < STEPS.width[layer + 1] { value } else { self.at_the_edge(layer, value) }
    }

    #[cold]
    #[inline(never)]
    fn at_the_edge(&mut self, layer: usize, value: f64) -> f64 {
        if layer == 0 {
            return TAIL + self.standard_exponential();
        }
        let (bottom, top) = (STEPS.height[layer], STEPS.height[layer + 1]);
        if bottom + (top - bottom) * self.unit() < libm::exp(-value) { value } else { self.standard_exponential() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_steps_follow_the_density_and_close_at_its_top() {
        for layer in 1..=LAYERS {
            assert!((STEPS.height[layer] / (-STEPS.width[layer]).exp() - 1.0).abs() < 1e-14, "layer {layer}");
        }
        let top = STEPS.width[LAYERS - 1] * (1.0 - STEPS.height[LAYERS - 1]);
        assert!((top / AREA - 1.0).abs() < 1e-10);
    }

    /// Pearson's test on 2,000 bins of equal probability, whose statistic has mean 1,999 and deviation 63.
    #[test]
    fn the_values_are_exponential() {
        const BINS: usize = 2000;
        const DRAWS: usize = 2_000_000;
        let mut stream = Stream::new(1, 0, "");
        let (mut counts, mut beyond) = ([0_u32; BINS], 0_u32);
        for _ in 0..DRAWS {
            let value = stream.standard_exponential();
            counts[((-value).exp() * BINS as f64) as usize] += 1;
            beyond += u32::from(value > 9.0);
        }
        let expected = (DRAWS / BINS) as f64;
        let statistic: f64 = counts.iter().map(|&count| (f64::from(count) - expected).powi(2) / expected).sum();
        assert!((statistic - 1999.0).abs() < 4.0 * 63.0, "{statistic}");
        // In the tail, 2,000,000 / e^9 = 247 are expected, with deviation 16.
        assert!(beyond.abs_diff(247) < 4 * 16, "{beyond}");
    }
}
