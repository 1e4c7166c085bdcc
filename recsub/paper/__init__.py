"""The paper's formulas, random graphs and experiments."""
