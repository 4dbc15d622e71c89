"""./manet tune: rebuilds the installed ns-3 for speed. docs/tuning.md describes it."""
