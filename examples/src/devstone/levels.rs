//! A level of each kind of DEVStone. The innermost has only `core`, and every other has no `core`.

use std::iter::successors;

use devs_core::prelude::*;

use super::Stone;

fn row(width: usize) -> Vec<Stone> {
    vec![Stone::default(); width.saturating_sub(1)]
}

/// Gives `new` and `stones` to a kind whose levels have one row.
macro_rules! one_row {
    ($($level:ident)*) => {$(
        impl $level {
            /// The top level of a model of this size.
            #[must_use]
            pub fn new(width: usize, depth: usize) -> Self {
                let innermost = Self { core: Some(Stone::default()), inner: None, row: Vec::new() };
                (1..depth).fold(innermost, |inner, _| Self { core: None, inner: Some(Box::new(inner)), row: row(width) })
            }

            pub(super) fn stones(&self) -> impl Iterator<Item = &Stone> {
                successors(Some(self), |level| level.inner.as_deref()).flat_map(|it| it.core.iter().chain(&it.row))
            }
        }
    )*};
}

one_row!(Li Hi Ho);

coupled! {
    /// The input feeds the next level and a row of atomics.
    pub struct Li {
        core: Option<Stone>,
        inner: Option<Box<Li>>,
        row: Vec<Stone>,
    }
    inputs { In: () }
    outputs { Out: () }
    couplings {
        self.In -> core.In, inner.In, row[_].In;
        core.Out, inner.Out -> self.Out;
    }
}

coupled! {
    /// As LI, and each atomic feeds the next.
    pub struct Hi {
        core: Option<Stone>,
        inner: Option<Box<Hi>>,
        row: Vec<Stone>,
    }
    inputs { In: () }
    outputs { Out: () }
    couplings {
        self.In -> core.In, inner.In, row[_].In;
        row[i].Out -> row[i + 1].In if i + 1 < self.row.len();
        core.Out, inner.Out -> self.Out;
    }
}

coupled! {
    /// As HI, but the row lies between a second input and a second output.
    pub struct Ho {
        core: Option<Stone>,
        inner: Option<Box<Ho>>,
        row: Vec<Stone>,
    }
    inputs { First: (), Second: () }
    outputs { First: (), Second: () }
    couplings {
        self.First -> core.In, inner.First, inner.Second;
        self.Second -> row[_].In;
        row[i].Out -> row[i + 1].In if i + 1 < self.row.len();
        row[_].Out -> self.Second;
        core.Out, inner.First -> self.First;
    }
}

coupled! {
    /// A row that feeds the next level, and under it a triangle of rows that feeds that row.
    pub struct HoMod {
        core: Option<Stone>,
        inner: Option<Box<HoMod>>,
        row: Vec<Stone>,
        /// Rows of w - 1, w - 2, .. 1 atomics, one after another.
        triangle: Vec<Stone>,
        /// The index of the first atomic in each row of the triangle.
        #[devs(parameter)]
        heads: Vec<usize>,
        /// For each atomic of the triangle after its first row, the one that it feeds in the row above.
        #[devs(parameter)]
        above: Vec<usize>,
    }
    inputs { First: (), Second: () }
    outputs { Out: () }
    couplings {
        self.First -> core.In, inner.First;
        self.Second -> row[_].In;
        self.Second -> triangle[j].In for j in self.heads.iter().copied();
        row[_].Out -> inner.Second;
        triangle[i].Out -> row[_].In if i < self.row.len();
        triangle[i].Out -> triangle[self.above[i - self.row.len()]].In if i >= self.row.len();
        core.Out, inner.Out -> self.Out;
    }
}

impl HoMod {
    /// The top level of a model of this size.
    #[must_use]
    pub fn new(width: usize, depth: usize) -> Self {
        let innermost = Self { core: Some(Stone::default()), ..Self::level(1) };
        (1..depth).fold(innermost, |inner, _| Self { inner: Some(Box::new(inner)), ..Self::level(width) })
    }

    fn level(width: usize) -> Self {
        let (mut heads, mut above, mut size) = (Vec::new(), Vec::new(), 0);
        for len in (1..width).rev() {
            heads.push(size);
            above.extend(size + 1..size + len);
            size += len;
        }
        Self { core: None, inner: None, row: row(width), triangle: vec![Stone::default(); size], heads, above }
    }

    pub(super) fn stones(&self) -> impl Iterator<Item = &Stone> {
        successors(Some(self), |level| level.inner.as_deref())
            .flat_map(|level| level.core.iter().chain(&level.row).chain(&level.triangle))
    }
}
