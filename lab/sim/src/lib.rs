//! Runs one scenario in ns-3 and accounts for every packet.
