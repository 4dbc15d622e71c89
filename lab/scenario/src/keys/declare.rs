//! The macros that turn one declaration into a field, a key, a default and a line of help.

use super::{Key, Scope};
use crate::{Scenario, SettingError};
use serde_json::Value as Json;

/// Keys that stand side by side in a study.
pub(crate) trait Section: Sized {
    fn read(scope: &Scope<'_>) -> Result<Self, SettingError>;

    /// Gives `visit` each key in force, its value, and whether that has any effect.
    fn visit(&self, scenario: &Scenario, visit: &mut dyn FnMut(&'static Key, Json, bool));

    /// Gives `visit` the keys of every variant, each with the variant that has it.
    fn declare(
        only: Option<&'static str>,
        visit: &mut dyn FnMut(&'static Key, Option<&'static str>),
    );
}

/// Declares a struct whose fields are keys.
///
/// A field reads `name: Type = default, kind [, limits LOW => HIGH] [, when CONDITION];`, below the
/// doc comment that is its help. The condition takes the struct and the scenario, and says whether
/// the key has any effect. The keys of a struct in `[include field: Type]` stand beside these.
macro_rules! section {
    (
        $(#[doc = $about:literal])*
        pub struct $section:ident {
            $([include $part:ident: $part_type:ty])*
            $(
                $(#[doc = $help:literal])+
                $field:ident: $type:ty = $default:expr, $kind:expr
                $(, limits $low:expr => $high:expr)?
                $(, when $applies:expr)?;
            )*
        }
    ) => {
        $(#[doc = $about])*
        #[derive(Debug, Clone, PartialEq)]
        pub struct $section {
            $(pub $part: $part_type,)*
            $($(#[doc = $help])+ pub $field: $type,)*
        }

        impl Default for $section {
            fn default() -> Self {
                Self { $($part: Default::default(),)* $($field: $default,)* }
            }
        }

        const _: () = {
            #[allow(unused_imports)]
            use $crate::keys::{Dimension::*, Key, Kind::*, Scope, Section};
            use $crate::{Scenario, SettingError};

            $(
                #[allow(non_upper_case_globals)]
                static $field: Key = Key {
                    name: stringify!($field),
                    kind: $kind,
                    limits: $crate::keys::section!(@limits $($low, $high)?),
                    default: || serde_json::json!($section::default().$field),
                    help: concat!($($help),+).trim_ascii(),
                };
            )*

            impl Section for $section {
                fn read(scope: &Scope<'_>) -> Result<Self, SettingError> {
                    Ok(Self {
                        $($part: Section::read(scope)?,)*
                        $($field: scope.get($field.name)?.unwrap_or_else(|| $default),)*
                    })
                }

                #[allow(unused_variables)]
                fn visit(
                    &self,
                    scenario: &Scenario,
                    visit: &mut dyn FnMut(&'static Key, serde_json::Value, bool),
                ) {
                    $(self.$part.visit(scenario, visit);)*
                    $(
                        let conditions: &[fn(&Self, &Scenario) -> bool] = &[$($applies)?];
                        let applies = conditions.iter().all(|holds| holds(self, scenario));
                        visit(&$field, serde_json::json!(self.$field), applies);
                    )*
                }

                fn declare(
                    only: Option<&'static str>,
                    visit: &mut dyn FnMut(&'static Key, Option<&'static str>),
                ) {
                    $(<$part_type>::declare(only, visit);)*
                    $(visit(&$field, only);)*
                }
            }
        };
    };
    (@limits) => { None };
    (@limits $low:expr, $high:expr) => { Some([$low as f64, $high as f64]) };
}

/// Declares an enum whose variants hold their own keys, and the key that chooses among them. The
/// first variant is the default.
macro_rules! variants {
    (
        $(#[doc = $help:literal])+
        pub enum $choice:ident by $tag:ident: $kind:expr; {
            $($(#[doc = $about:literal])* $variant:ident$(($keys:ty))? = $word:literal,)+
        }
    ) => {
        $(#[doc = $help])+
        #[derive(Debug, Clone, PartialEq)]
        pub enum $choice {
            $($(#[doc = $about])* $variant$(($keys))?,)+
        }

        impl $choice {
            pub const NAMES: &[&str] = &[$($word),+];

            /// The word in studies.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => $word,)+
                }
            }
        }

        impl Default for $choice {
            fn default() -> Self {
                [$(Self::$variant$((<$keys>::default()))?),+].into_iter().next().expect("a variant")
            }
        }

        const _: () = {
            use $crate::keys::{Key, Kind::*, Scope, Section};
            use $crate::{Scenario, SettingError};

            static TAG: Key = Key {
                name: stringify!($tag),
                kind: $kind,
                limits: None,
                default: || match TAG.kind {
                    Optional(_) => serde_json::Value::Null,
                    _ => $choice::NAMES[0].into(),
                },
                help: concat!($($help),+).trim_ascii(),
            };

            impl Section for $choice {
                fn read(scope: &Scope<'_>) -> Result<Self, SettingError> {
                    let word: Option<String> = scope.get(TAG.name)?;
                    match word.as_deref().unwrap_or(Self::NAMES[0]) {
                        $($word => Ok(Self::$variant$((<$keys>::read(scope)?))?),)+
                        other => Err(scope.refuse(TAG.name, other, Self::NAMES.join(" or "))),
                    }
                }

                fn visit(
                    &self,
                    scenario: &Scenario,
                    visit: &mut dyn FnMut(&'static Key, serde_json::Value, bool),
                ) {
                    visit(&TAG, self.name().into(), true);
                    $($(
                        if let Self::$variant(keys) = self {
                            <$keys>::visit(keys, scenario, visit);
                        }
                    )?)+
                }

                fn declare(
                    only: Option<&'static str>,
                    visit: &mut dyn FnMut(&'static Key, Option<&'static str>),
                ) {
                    visit(&TAG, only);
                    $($(<$keys>::declare(Some($word), visit);)?)+
                }
            }
        };
    };
}

/// Declares the words that a key may have.
macro_rules! choice {
    (
        $(#[doc = $about:literal])*
        pub enum $choice:ident { $($(#[doc = $help:literal])* $variant:ident = $word:literal,)+ }
    ) => {
        $(#[doc = $about])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $choice {
            $($(#[doc = $help])* #[serde(rename = $word)] $variant,)+
        }

        impl $choice {
            pub const ALL: &[Self] = &[$(Self::$variant),+];
            pub const NAMES: &[&str] = &[$($word),+];
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(Self::NAMES[*self as usize])
            }
        }
    };
}

pub(crate) use {choice, section, variants};
