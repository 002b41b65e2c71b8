//! libtecla's C interface, as a thin layer over `tecla_core`.

use tecla_core::abi;
#[allow(unsafe_code)]
mod ffi;
