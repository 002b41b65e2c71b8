//! A replacement for libtecla. The C interface in `ffi` is the product: the Rust items are
//! public only for the manual's generator and the fuzz targets.

#[forbid(unsafe_code)]
pub mod abi;
#[forbid(unsafe_code)]
pub mod complete;
#[forbid(unsafe_code)]
pub mod config;
#[forbid(unsafe_code)]
pub mod display;
#[forbid(unsafe_code)]
mod driver;
#[forbid(unsafe_code)]
pub mod editor;
#[forbid(unsafe_code)]
pub mod error;
#[allow(unsafe_code)]
mod ffi;
#[forbid(unsafe_code)]
pub mod history;
#[forbid(unsafe_code)]
pub mod keys;
#[forbid(unsafe_code)]
pub mod limits;
#[allow(unsafe_code)]
mod sys;
#[forbid(unsafe_code)]
pub mod text;

pub use driver::Capabilities;
