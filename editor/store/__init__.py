"""The released name of `editor.overrides`, for programs that import it."""
