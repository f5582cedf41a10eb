"""Reading and writing ideals, points, cones, models and fronts."""
