"""The if-let language: combinators, and the functional and imperative variants."""
