"""Making a finished circuit shorter."""
