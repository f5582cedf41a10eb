"""Ordinary convex hulls and linear programs, exactly, for ideals and fronts alike."""
