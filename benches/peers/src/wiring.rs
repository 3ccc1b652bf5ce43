//! How the atomics in an outer level of DEVStone are coupled. The build script reads this file too.

use std::ops::Range;

/// The atomics of one level, by number. Those of the row come first.
pub struct Wiring {
    pub atomics: usize,
    pub row: Range<usize>,
    /// Those that the level's input feeds.
    pub fed: Vec<usize>,
    /// The couplings between them, as sender and receiver.
    pub links: Vec<(usize, usize)>,
}

impl Wiring {
    /// The row of LI.
    pub fn row(width: usize) -> Self {
        Self { atomics: width - 1, row: 0..width - 1, fed: (0..width - 1).collect(), links: Vec::new() }
    }

    /// The row of HI and HO, where each atomic feeds the next.
    pub fn chain(width: usize) -> Self {
        Self { links: (1..width - 1).map(|to| (to - 1, to)).collect(), ..Self::row(width) }
    }

    /// The row of HOmod, and the triangle under it.
    pub fn triangle(width: usize) -> Self {
        let mut wiring = Self::row(width);
        let mut above = wiring.row.clone();
        for len in (1..width).rev() {
            let tier = wiring.atomics..wiring.atomics + len;
            wiring.fed.push(tier.start);
            if above == wiring.row {
                wiring.links.extend(tier.clone().flat_map(|from| above.clone().map(move |to| (from, to))));
            } else {
                wiring.links.extend(tier.clone().zip(above.skip(1)));
            }
            wiring.atomics = tier.end;
            above = tier;
        }
        wiring
    }
}
