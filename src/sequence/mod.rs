//! The mathematics of adjacency-hopping de Bruijn sequences, without colours or pixels.
//!
//! H(k,n) is a cycle over the codes `0..k` in which neighbours differ and every word of n codes
//! with differing neighbours occurs exactly once. It is also known as a Kautz sequence.
//!
//! ```
//! use fringehop::sequence::{self, Shape, WindowIndex};
//!
//! let shape = Shape::new(3, 3)?;
//! let cycle = sequence::hierholzer(shape)?;
//! assert_eq!(sequence::validate(&cycle, shape), Ok(()));
//! assert_eq!(sequence::count(shape).to_string(), "12");
//! assert_eq!(WindowIndex::new(cycle, 3)?.position(&[2, 0, 1]), Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coding;
mod count;
mod de_bruijn;
mod enumerate;
mod exits;
mod flaw;
mod graph;
mod hierholzer;
mod index;
mod optimize;
pub(crate) mod quality;
mod random;
mod rng;
mod shape;
mod validate;

pub use coding::Coding;
pub(crate) use coding::Cycle;
pub use count::{Count, count};
pub(crate) use de_bruijn::{XOR_MASKS, de_bruijn, xor_coded, xor_cycle, xor_transitions};
pub use enumerate::enumerate;
pub use flaw::Flaw;
pub use graph::Graph;
pub use hierholzer::hierholzer;
pub use index::WindowIndex;
pub(crate) use optimize::{Contrast, optimize};
pub use random::random;
pub(crate) use random::random_de_bruijn;
pub(crate) use rng::Rng;
pub use shape::Shape;
pub(crate) use shape::{MAX_CODES, MAX_ORDER};
pub use validate::{validate, validate_run};
