"""Proto-Quipper-K: its operations, its types and effects, and the circuits that it builds."""
