//! The contestants agree, and the table says what they did.

mod equality;
mod method;
