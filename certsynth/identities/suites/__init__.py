"""Identity files: their tokens, syntax and meaning. docs/identity-files.md is the specification."""
