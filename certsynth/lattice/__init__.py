"""The inclusions between the groups, with evidence for each answer, and their picture."""
