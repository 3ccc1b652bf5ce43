//! The methods of Ahrens and Dieter, by which CD++ turns uniform draws into others.
//!
//! A recorded run is only reproduced if each method takes as many draws as in CD++, and rounds its
//! result in the same places. The tables are the published ones, to their seven digits.

use std::f32::consts::LN_2;

use libm::{exp, expm1, lgamma, log, log1p, sqrt};

/// The quantiles that cut the half-normal into 32 strips of equal chance. The last is the tail.
#[rustfmt::skip]
const EDGES: [f32; 32] = [
    0.0, 0.039_176_09, 0.078_412_41, 0.117_77, 0.157_310_7, 0.197_099_1, 0.237_202_1,
    0.277_690_4, 0.318_639_4, 0.360_13, 0.402_250_1, 0.445_096_5, 0.488_776_4, 0.533_409_7,
    0.579_132_2, 0.626_099, 0.674_489_8, 0.724_514_4, 0.776_421_8, 0.830_510_9, 0.887_146_6,
    0.946_781_8, 1.009_99, 1.077_516, 1.150_349, 1.229_859, 1.318_011, 1.417_797,
    1.534_121, 1.675_94, 1.862_732, 2.153_875,
];
/// Above its threshold, a draw within a strip is accepted without a test.
#[rustfmt::skip]
const THRESHOLDS: [f32; 31] = [
    0.000_767_382_8, 0.002_306_87, 0.003_860_618, 0.005_438_454, 0.007_050_7, 0.008_708_396, 0.010_423_57,
    0.012_209_53, 0.014_081_25, 0.016_055_79, 0.018_152_9, 0.020_395_73, 0.022_811_77, 0.025_434_07,
    0.028_302_96, 0.031_468_22, 0.034_992_33, 0.038_954_83, 0.043_458_78, 0.048_640_35, 0.054_683_34,
    0.061_842_22, 0.070_479_83, 0.081_131_95, 0.094_624_44, 0.112_300_1, 0.136_498, 0.171_688_6,
    0.227_624_1, 0.330_498, 0.584_703_1,
];
/// What such a draw is scaled by.
#[rustfmt::skip]
const SLOPES: [f32; 31] = [
    0.039_206_17, 0.039_327_05, 0.039_51, 0.039_757_03, 0.040_070_93, 0.040_455_33, 0.040_914_81,
    0.041_455_07, 0.042_083_11, 0.042_807_48, 0.043_638_63, 0.044_589_32, 0.045_675_23, 0.046_915_71,
    0.048_334_87, 0.049_962_98, 0.051_838_59, 0.054_011_38, 0.056_546_56, 0.059_531_3, 0.063_084_89,
    0.067_375_03, 0.072_645_44, 0.079_264_71, 0.087_819_22, 0.099_303_98, 0.115_56, 0.140_434_4,
    0.183_614_2, 0.279_001_6, 0.701_047_4,
];
/// The widths of the strips of the tail, each with half the chance of the one before.
#[rustfmt::skip]
const TAIL_WIDTHS: [f32; 26] = [
    0.263_684_3, 0.242_508_5, 0.225_567_4, 0.211_634_2, 0.199_924_3, 0.189_910_8, 0.181_225_2,
    0.173_601_4, 0.166_841_9, 0.160_796_7, 0.155_349_7, 0.150_409_4, 0.145_902_6, 0.141_77,
    0.137_963_2, 0.134_441_8, 0.131_172_2, 0.128_126, 0.125_279_1, 0.122_610_9, 0.120_103_6,
    0.117_741_7, 0.115_511_9, 0.113_402_3, 0.111_402_7, 0.109_503_9,
];

/// The whole doublings that a draw takes to reach 1, and what is then left above 1.
fn doublings(mut draw: f32) -> (usize, f32) {
    let mut count = 0;
    while draw > 0.0 && draw < 0.5 {
        (count, draw) = (count + 1, draw * 2.0);
    }
    (count, draw * 2.0 - 1.0)
}

/// An exponential value with mean 1, by algorithm SA (1972).
pub(super) fn exponential(unit: &mut impl FnMut() -> f32) -> f32 {
    /// The partial sums of (ln 2)^k / k!, from the second on.
    const SUMS: [f32; 7] = [0.933_373_7, 0.988_877_8, 0.998_495_9, 0.999_829_3, 0.999_983_3, 0.999_998_6, 1.0];
    let (count, fraction) = doublings(unit());
    let whole = (0..count).fold(0.0, |sum, _| sum + LN_2);
    if fraction <= LN_2 {
        return whole + fraction;
    }
    let draws = 2 + SUMS.iter().take_while(|&&sum| fraction > sum).count();
    whole + (0..draws).map(|_| unit()).fold(1.0, f32::min) * LN_2
}

/// Forsythe's test of the point `offset` into the strip at `edge`, by a falling run that starts at `draw`.
fn forsythe(edge: f32, offset: f32, mut draw: f32, unit: &mut impl FnMut() -> f32) -> bool {
    let mut bound = ((0.5 * f64::from(offset) + f64::from(edge)) * f64::from(offset)) as f32;
    while draw <= bound {
        bound = unit();
        if draw < bound {
            return false;
        }
        draw = unit();
    }
    true
}

/// A standard normal value, by algorithm FL with 32 strips (1973).
pub(super) fn normal(unit: &mut impl FnMut() -> f32) -> f32 {
    let first = unit();
    let (sign, scaled) = if first > 0.5 { (-1.0, (first + (first - 1.0)) * 32.0) } else { (1.0, first * 64.0) };
    let strip = (scaled as usize).min(31);
    let Some(at) = strip.checked_sub(1) else { return sign * normal_tail(scaled, unit) };
    let (edge, mut draw) = (EDGES[at], scaled - strip as f32);
    while draw <= THRESHOLDS[at] {
        let offset = unit() * (EDGES[strip] - edge);
        if forsythe(edge, offset, draw, unit) {
            return sign * (edge + offset);
        }
        draw = unit();
    }
    sign * (edge + (draw - THRESHOLDS[at]) * SLOPES[at])
}

fn normal_tail(draw: f32, unit: &mut impl FnMut() -> f32) -> f32 {
    let (strip, mut fraction) = doublings(draw);
    let strip = strip.min(TAIL_WIDTHS.len() - 1);
    let edge = TAIL_WIDTHS[..strip].iter().fold(EDGES[31], |edge, width| edge + width);
    loop {
        let (offset, draw) = (fraction * TAIL_WIDTHS[strip], unit());
        if forsythe(edge, offset, draw, unit) {
            return edge + offset;
        }
        fraction = unit();
    }
}

/// A point of the Laplace distribution: its distance from the centre, and a draw from -1 to 1 whose sign is its side.
fn laplace(unit: &mut impl FnMut() -> f32) -> (f32, f32) {
    let (distance, draw) = (exponential(unit), unit());
    (distance, draw + (draw - 1.0))
}

/// A Poisson value: by inversion for a mean below 10, and otherwise by algorithm PD (1982).
pub(super) fn poisson(mean: f32, unit: &mut impl FnMut() -> f32) -> f32 {
    if mean < 10.0 {
        return small_poisson(mean, unit);
    }
    let (spread, mu) = (mean.sqrt(), f64::from(mean));
    // The chance of a count, and its chance under the corrected normal that proposes it.
    let chances = |count: f32| {
        let count = f64::from(count);
        let b1 = 1.0 / (24.0 * mu);
        let (b2, b3) = (0.3 * b1 * b1, 0.3 * b1 * b1 * b1 / 7.0);
        let square = (count + 0.5 - mu).powi(2) / mu;
        let series = [b3, b2 - 15.0 * b3, b1 - 6.0 * b2 + 45.0 * b3, 1.0 - b1 + 3.0 * b2 - 15.0 * b3];
        let correction = series.iter().fold(0.0, |sum, term| sum * square + term);
        let proposed = correction * exp(-0.5 * square) / sqrt(std::f64::consts::TAU * mu);
        (exp(count * log(mu) - mu - lgamma(count + 1.0)), proposed)
    };
    let proposal = mean + spread * normal(unit);
    if proposal >= 0.0 {
        let count = proposal.trunc();
        if f64::from(count) >= (mu - 1.1484).trunc() {
            return count;
        }
        let (draw, (wanted, proposed)) = (f64::from(unit()), chances(count));
        if 6.0 * mu * mu * draw >= (mu - f64::from(count)).powi(3) || proposed * (1.0 - draw) <= wanted {
            return count;
        }
    }
    loop {
        let (distance, side) = laplace(unit);
        let deviate = (1.8 + f64::from(distance.copysign(side))) as f32;
        let count = (mean + spread * deviate).trunc();
        let (wanted, proposed) = chances(count);
        if deviate > -0.6744 && 0.1069 / mu * f64::from(side.abs()) <= (wanted - proposed) * exp(distance.into()) {
            return count;
        }
    }
}

fn small_poisson(mean: f32, unit: &mut impl FnMut() -> f32) -> f32 {
    loop {
        let (draw, mut chance, mut total) = (unit(), exp((-mean).into()) as f32, 0.0);
        for count in 0..=35_u8 {
            total += chance;
            if draw <= total {
                return count.into();
            }
            chance = chance * mean / f32::from(count + 1);
        }
    }
}

/// A gamma value with scale 1: by algorithm GS (1974) for a shape below 1, and otherwise by GD (1982).
pub(super) fn gamma(shape: f32, unit: &mut impl FnMut() -> f32) -> f32 {
    if shape < 1.0 {
        return small_gamma(shape, unit);
    }
    let (a, root) = (f64::from(shape), (shape - 0.5).sqrt());
    let s = f64::from(root);
    let value = |deviate: f32| ((s + 0.5 * f64::from(deviate)) as f32).powi(2);
    // The logarithm of the wanted density over the normal one.
    let quotient = |t: f64| {
        let series = [2.424e-4, 2.4511e-4, -7.388e-5, 1.44121e-3, 8.01191e-3, 2.083_148e-2, 4.166_669e-2];
        series.iter().fold(0.0, |sum, term| (sum + term) / a) - s * t
            + 0.25 * t * t
            + 2.0 * s * s * log1p(t / (2.0 * s))
    };
    let first = normal(unit);
    if first >= 0.0 {
        return value(first);
    }
    let (t, draw) = (f64::from(first), f64::from(unit()));
    if (5.656_854 - 12.0 * s) * draw <= t.powi(3) || (s + 0.5 * t > 0.0 && log(1.0 - draw) <= quotient(t)) {
        return value(first);
    }
    let square = f64::from(shape - 0.5);
    let (centre, width, height) = match a {
        ..=3.686 => (0.463 + s + 0.178 * square, 1.235, 0.195 / s - 0.079 + 0.16 * s),
        ..=13.022 => (1.654 + 0.0076 * square, 1.68 / s + 0.275, 0.062 / s + 0.024),
        _ => (1.77, 0.75, 0.1515 / s),
    };
    loop {
        let (distance, side) = laplace(unit);
        let deviate = centre as f32 + (width as f32 * distance).copysign(side);
        let t = f64::from(deviate);
        let excess = expm1(quotient(t)) * exp(f64::from(distance) - 0.5 * t * t);
        if t >= -0.718_744_9 && excess > 0.0 && height * f64::from(side.abs()) <= excess {
            return value(deviate);
        }
    }
}

fn small_gamma(shape: f32, unit: &mut impl FnMut() -> f32) -> f32 {
    let a = f64::from(shape);
    let top = (1.0 + 0.367_879_4 * a) as f32;
    loop {
        let draw = top * unit();
        let value = if draw < 1.0 { exp(log(draw.into()) / a) } else { -log(((top - draw) / shape).into()) } as f32;
        let bound = if draw < 1.0 { value.into() } else { (1.0 - a) * log(value.into()) };
        if f64::from(exponential(unit)) >= bound {
            return value;
        }
    }
}
