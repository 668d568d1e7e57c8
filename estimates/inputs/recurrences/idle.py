"""The idle recurrence in the estimates."""

from estimates.inputs.recurrences import FIGURES, Figures

FIGURES.add(Figures(0.46e-9, (0.38e-9, 0.38e-9, 0.99e-9)), __name__)
