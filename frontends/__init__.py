"""Text to source dialect: the parser, checker and library of each language."""
