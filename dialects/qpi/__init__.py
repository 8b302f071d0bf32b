"""The `qpi` dialect: arrows over two copies of `pi`, with states and effects."""
