"""The eleven groups: their inclusions, and what keeps a matrix out of one."""
