"""What each dialect means: evaluators, the simulator and equivalence."""
