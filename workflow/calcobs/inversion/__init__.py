"""The tension-stiffening law behind a measured moment-curvature diagram. Private."""
