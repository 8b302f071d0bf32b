"""Proto-Quipper-K, a circuit description language with dynamic lifting."""
