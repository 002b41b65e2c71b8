//! libtecla's C interface, as a thin layer over `tecla_core`.

#[forbid(unsafe_code)]
pub mod abi;
#[allow(unsafe_code)]
mod ffi;
