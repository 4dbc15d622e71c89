//! What one run measured.
