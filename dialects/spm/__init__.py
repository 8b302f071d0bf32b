"""The `spm` dialect: isos defined by symmetric pattern matching."""
