"""Nested searches worked out exactly, apart from the product's simulators."""

from collections import Counter

import numpy as np

from problems.models import INFINITE
from tests.solvers.circuits.support import enumerating_solver, every_split, grover_chance


class Theory:
    """What the nested circuit must do, from sin²((2j+1)θ) and enumerated values alone."""

    def __init__(self, recurrence, rounds):
        self.recurrence, self.rounds, self.solve = recurrence, rounds, enumerating_solver(recurrence)

    def found(self, search, subproblem):
        """The chance of each value that a part's search may end with."""
        if search is None:
            return {self.solve(subproblem): 1.0}
        splits = every_split(self.recurrence, subproblem.jobs, search.first)
        values = [self.recurrence.combine(subproblem, split, self.solve) for split in splits]
        if search.kind == "existence":
            values = [0 if value < INFINITE else value for value in values]
        held = {INFINITE: 1.0}
        if search.rounds.first_draws:
            held = {value: count / len(values) for value, count in Counter(values).items()}
        for iterations in self.rounds(search):
            after = Counter()
            for best, chance in held.items():
                better = [value for value in values if value < best]
                hit = grover_chance(len(better), len(values), iterations)
                after[best] += chance * (1 - hit)
                for value in better:
                    after[value] += chance * hit / len(better)
            held = after
        return held

    def marking_chance(self, top, whole, split, threshold):
        """The chance that the inner searches put this split below the threshold."""
        return sum(chance for value, chance in self.outcomes(top, whole, split).items() if value < threshold)

    def outcomes(self, top, whole, split, answers=()):
        """The chance of each value that the inner searches give this split."""
        given, asked = iter(answers), []

        def solve(part):
            asked.append(part)
            return next(given, INFINITE)

        value = self.recurrence.combine(whole, split, solve)
        if len(asked) <= len(answers):
            return {value: 1.0}
        total = Counter()
        for answer, chance in self.found(top.parts[len(answers)], asked[len(answers)]).items():
            later = self.outcomes(top, whole, split, (*answers, answer))
            total.update({value: chance * share for value, share in later.items()})
        return total

    def measured(self, top, whole, threshold, iterations):
        """A split that is marked with chance q reflects within a plane: its draws at zero, and its leak."""
        splits = every_split(self.recurrence, whole.jobs, top.first)
        marking = np.array([self.marking_chance(top, whole, split, threshold) for split in splits]).clip(0, 1)
        keep, turn = 1 - 2 * marking, 2 * np.sqrt(marking * (1 - marking))
        clean, leaked = np.full(len(splits), len(splits) ** -0.5), np.zeros(len(splits))
        for _ in range(iterations):
            clean, leaked = keep * clean + turn * leaked, turn * clean - keep * leaked
            clean = clean - 2 * clean.mean()
        return dict(zip(splits, clean**2 + leaked**2, strict=True))
