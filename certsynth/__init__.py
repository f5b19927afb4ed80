"""Certified exact synthesis of restricted Clifford+T circuits."""
