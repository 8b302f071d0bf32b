"""The commands, the default pipelines, and registration with xDSL."""
