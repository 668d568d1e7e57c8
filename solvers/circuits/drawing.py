"""A block-level drawing: one wire for each register, and one panel for each level of detail."""

from collections.abc import Iterator
from io import BytesIO
from typing import BinaryIO

import numpy as np
from matplotlib import pyplot
from numpy.typing import NDArray
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import Gate

from solvers.circuits.blocks.block import Call, Composite
from solvers.circuits.blocks.logic import Copy, Load, PhaseFlip
from solvers.circuits.grover.oracle import Mark
from solvers.circuits.grover.searches import GroverRun, InnerSearch

_MOST_BOXES = 24
_DOTS_AN_INCH = 70
_TITLES = {
    GroverRun: "One Grover run",
    Mark: "Mark: the oracle",
    InnerSearch: "InnerSearch: every round, with no measurement",
}
_COLOURS = {"Mark": "#f6c48f", "InnerSearch": "#f6c48f", "Qrom": "#b7e0b0", "Qroam": "#b7e0b0"}


def _panels(block: Composite) -> Iterator[Composite]:
    """The block, then the first oracle or inner search within it, and so on down."""
    yield block
    for call in block.builder.calls:
        if isinstance(call.block, Mark | InnerSearch):
            yield from _panels(call.block)
            return


def _boxes(calls: list[Call]) -> Iterator[tuple[str, Call | None]]:
    """A box with no call lies across every wire. Copies and constants are left out."""
    calls = [call for call in calls if not isinstance(call.block, Copy | Load)]
    for call in calls[:_MOST_BOXES]:
        yield call.block.name + "†" * call.inverse, call
        if isinstance(call.block, PhaseFlip):
            yield "Undo the rest", None
            return
    if len(calls) > _MOST_BOXES:
        yield "and so on", None


def _sketch(block: Composite) -> QuantumCircuit:
    wires: dict[str, set[int]] = {}
    for name, register in (*zip(block.port_names, block.registers, strict=True), *block.builder.named):
        if register:
            wires.setdefault(name, set()).update(register)
    sketch = QuantumCircuit(*(QuantumRegister(1, f"{name} ({len(held)})") for name, held in wires.items()))
    for label, call in _boxes(block.builder.calls):
        used = {qubit for register in call.registers for qubit in register} if call else None
        touched = [wire for wire, held in enumerate(wires.values()) if used is None or held & used]
        if touched:
            sketch.append(Gate(label, len(touched), [], label=f"  {label}  "), touched)
    return sketch


def _picture(block: Composite, heading: str) -> NDArray[np.float32]:
    """Qiskit sizes its text for a figure of its own, so each panel is drawn apart."""
    sketch = _sketch(block)
    colours = {step.name: (_COLOURS.get(step.name, "#cfe0f5"), "#000000") for step in sketch.data}
    style = {"name": "bw", "displaycolor": colours, "fontsize": 15, "subfontsize": 13}
    figure = sketch.draw("mpl", fold=-1, style=style)
    cost = f"{block.qubits:,} qubits, {block.cost.total.toffolis:,} Toffolis"
    figure.axes[0].set_title(f"{heading}{_TITLES[type(block)]} ({cost})", loc="left", fontsize=20)
    encoded = BytesIO()
    figure.savefig(encoded, format="png", dpi=_DOTS_AN_INCH, bbox_inches="tight", pad_inches=0.3)
    pyplot.close(figure)
    encoded.seek(0)
    return pyplot.imread(encoded)


def draw(run: GroverRun, file: BinaryIO, title: str) -> None:
    heading = f"{title}\nA wire is a register (qubits in brackets). A box acts on its numbered wires.\n\n"
    pictures = [_picture(block, heading if block is run else "") for block in _panels(run)]
    widest = max(picture.shape[1] for picture in pictures)
    rows = [np.pad(one, ((0, 0), (0, widest - one.shape[1]), (0, 0)), constant_values=1) for one in pictures]
    pyplot.imsave(file, np.concatenate(rows), format="png")


def draw_index(qubits: int, iterations: int, file: BinaryIO, title: str) -> None:
    sketch = QuantumCircuit(QuantumRegister(1, f"index ({qubits})"))
    for label in ("Prepare", *[f"Signs, then Diffuse: {iterations} times"] * (iterations > 0), "Measure"):
        sketch.append(Gate(label, 1, [], label=f"  {label}  "), [0])
    figure = sketch.draw("mpl", style={"name": "bw"})
    figure.axes[0].set_title(title, loc="left")
    figure.savefig(file, format="png", bbox_inches="tight")
    pyplot.close(figure)
