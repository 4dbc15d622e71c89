//! The ns-3 module that runs the manet routing protocols.
