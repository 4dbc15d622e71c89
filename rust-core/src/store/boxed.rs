//! Trait objects as part of a router's state, which the model check clones, compares and hashes.

/// Makes `Box<dyn $object>` `Clone`, `Eq` and `Hash`. `$object` must have `$helper` as a supertrait,
/// which every type gets that derives those three and `Debug`.
macro_rules! boxed_state {
    ($object:ident, $helper:ident) => {
        pub(crate) trait $helper: std::any::Any + std::fmt::Debug + Send + Sync {
            fn clone_boxed(&self) -> Box<dyn $object>;
            fn equals(&self, other: &dyn std::any::Any) -> bool;
            fn hash_into(&self, hasher: &mut dyn std::hash::Hasher);
        }

        impl<T: $object + Clone + Eq + std::hash::Hash> $helper for T {
            fn clone_boxed(&self) -> Box<dyn $object> {
                Box::new(self.clone())
            }

            fn equals(&self, other: &dyn std::any::Any) -> bool {
                other.downcast_ref() == Some(self)
            }

            fn hash_into(&self, mut hasher: &mut dyn std::hash::Hasher) {
                self.hash(&mut hasher);
            }
        }

        impl Clone for Box<dyn $object> {
            fn clone(&self) -> Self {
                (**self).clone_boxed()
            }
        }

        impl PartialEq for dyn $object {
            fn eq(&self, other: &Self) -> bool {
                self.equals(other)
            }
        }

        // Without this, `derive(PartialEq)` fails on a field of this type.
        impl PartialEq<&Self> for Box<dyn $object> {
            fn eq(&self, other: &&Self) -> bool {
                **self == ***other
            }
        }

        impl Eq for dyn $object {}

        impl std::hash::Hash for dyn $object {
            fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
                self.hash_into(hasher);
            }
        }
    };
}

pub(crate) use boxed_state;
