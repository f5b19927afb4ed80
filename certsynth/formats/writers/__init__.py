"""What a verified certificate is exported as: one format a file."""
