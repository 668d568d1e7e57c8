"""A table of costs changes nothing in a single machine's labels."""

from solvers.kernels.labels import FORMS, single_machine

FORMS.add(single_machine.FORM, __name__)
