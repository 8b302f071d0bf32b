"""The `pi` dialect, and the view of combinators that it shares with `qpi`."""
