//! Compares MANET routing protocols in ns-3.
