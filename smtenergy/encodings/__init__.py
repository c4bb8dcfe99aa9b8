"""Games to formulas, and models to certificates. Nothing here calls a solver."""
