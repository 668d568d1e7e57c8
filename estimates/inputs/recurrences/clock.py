"""The clock recurrences in the estimates. Their kernels take about the same time, so these are means."""

from estimates.inputs.recurrences import FIGURES, Figures

FIGURES.add(Figures(0.42e-9, (0.41e-9, 1.10e-9, 0.37e-9)), __name__)
