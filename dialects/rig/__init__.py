"""The `rig` dialect: linear values of sum and product types, where four languages meet."""
