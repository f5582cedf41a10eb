"""Text for ideals, components, polynomials and points, in pieces that can be streamed."""
