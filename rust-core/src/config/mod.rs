//! Parameters and their values. Nothing here knows a protocol.

mod parameter;
mod value;

pub use parameter::Parameter;
pub(crate) use parameter::{Defaults, Values};
pub use value::{Kind, Value};

/// Why a configuration is refused. The text names the culprit and what is allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(pub(crate) String);
