"""Gates for what is given row by row: lookups, permutations, selects and states."""
