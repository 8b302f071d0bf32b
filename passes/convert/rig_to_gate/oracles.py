"""Circuits that put forms on wires for a while: compute, act, uncompute."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from collections.abc import Set as AbstractSet

from ....dialects.gate.circuit import (
    Alloc,
    Conjugate,
    Control,
    Gate,
    Release,
    Step,
    Wire,
    flip,
    highest_allocated,
    wire_of,
)
from .logic import And, Atom, Form, Logic

FIRST_SCRATCH: Wire = 1 << 30
"""Scratch wires are numbered from here by how deep they lie, so that equal code looks equal."""

Cube = tuple[Control, ...]


class Oracle:
    """
    Computes the ANDs below some forms, each once, and then gives the forms as controls.

    XORs are made in place, on scratch wires where possible, and are not undone until the end.
    `protected` wires are those that the action uses: they neither change nor serve as controls.
    """

    def __init__(
        self,
        logic: Logic,
        forms: Iterable[Form],
        origin: str,
        body: Sequence[Step] = (),
        protected: AbstractSet[Wire] = frozenset(),
    ) -> None:
        self._logic = logic
        self._origin = origin
        self._protected = protected
        self._steps: list[Step] = []
        self._scratch: list[Wire] = []
        self._first_scratch = max(FIRST_SCRATCH, highest_allocated(body) + 1)
        self._holders: dict[Atom, set[Wire]] = {0: set()}
        """Each computed atom is the XOR of these wires."""
        self._held_atoms: dict[Wire, set[Atom]] = {}
        roots = list(forms)
        ands = [node for atom in logic.cone(roots) if isinstance(node := logic.nodes[atom], And)]
        self._form_uses = Counter([*roots, *(operand for node in ands for operand in node)])
        self._atom_uses = Counter(atom for form in self._form_uses for atom in form)

    def factors(self, form: Form) -> list[Form]:
        """The form as a product, through the ANDs that nothing else needs."""
        found: list[Form] = []
        pending = [form]
        while pending:
            factor = pending.pop()
            node = self._logic.as_and(factor)
            if node and self._is_private(max(factor), factor):
                pending += reversed(node)
            else:
                found.append(factor)
        return found

    def _terms(self, form: Form) -> list[list[Form]]:
        """The form as an XOR of products. What is linear comes last, as one factor."""
        private = [atom for atom in sorted(form) if self._is_private(atom, form)]
        products = [self._operands(atom) for atom in private]
        linear = form.difference(private)
        return products + ([[linear]] if linear else [])

    def _is_private(self, atom: Atom, form: Form) -> bool:
        is_and = isinstance(self._logic.nodes[atom], And)
        return is_and and self._atom_uses[atom] == self._form_uses[form] == 1

    def _operands(self, atom: Atom) -> list[Form]:
        node = self._logic.nodes[atom]
        assert isinstance(node, And)
        return [*self.factors(node.left), *self.factors(node.right)]

    def cubes(self, products: Sequence[Sequence[Form]]) -> list[Cube | None]:
        """Controls for each product, all valid at once. None stands for one that never holds."""
        self._prepare(factor for product in products for factor in product)
        frozen = set[Wire]()
        return [self._cube(product, frozen, final=True) for product in products]

    def once_per_term(self, actions: Sequence[tuple[Form, Gate]]) -> list[Step]:
        """Applies commuting involutions where their forms hold. An XOR needs no wire for that."""
        terms = [(term, action) for form, action in actions for term in self._terms(form)]
        self._prepare(factor for term, _ in terms for factor in term)
        products = [(term, action) for term, action in terms if len(term) > 1]
        cubes = zip(self.cubes([term for term, _ in products]), products, strict=True)
        steps: list[Step] = [action.under(cube) for cube, (_, action) in cubes if cube is not None]
        for (form, *others), action in terms:
            if not others:
                steps += [action.under((wire,)) for wire in sorted(self._wires(form))]
                steps += [action] if 0 in form else []
        return steps

    def take_steps(self) -> list[Step]:
        """What has been computed since the last call."""
        steps, self._steps = self._steps, []
        return steps

    def with_scratch(self, steps: Sequence[Step]) -> list[Step]:
        return [*map(Alloc, self._scratch), *steps, *map(Release, reversed(self._scratch))]

    def around(self, action: Sequence[Step]) -> list[Step]:
        compute = tuple(self.take_steps())
        return self.with_scratch([Conjugate(compute, tuple(action))] if compute else action)

    def _prepare(self, forms: Iterable[Form]) -> None:
        for form in forms:
            missing = sorted(atom for atom in form if atom not in self._holders)
            ands = [atom for atom in missing if isinstance(self._logic.nodes[atom], And)]
            # ANDs that occur only in this form can pile up on one wire.
            together = [atom for atom in ands if self._atom_uses[atom] == 1]
            for atom in missing:
                node = self._logic.nodes[atom]
                if not isinstance(node, And):
                    self._hold(atom, node)
                elif atom not in together and atom not in self._holders:
                    self._compute([atom])
            if together:
                self._compute(together)

    def _compute(self, atoms: Sequence[Atom]) -> None:
        target = None
        for atom in atoms:
            operands = self._operands(atom)
            self._prepare(operands)
            cube = self._cube(operands, set(), final=False)
            target = self._new_scratch() if target is None else target
            if cube is not None:
                self._steps.append(flip(target, *cube, origin=self._origin))
            self._holders[atom] = set()
        assert target is not None
        self._hold(atoms[0], target)

    def _hold(self, atom: Atom, wire: Wire) -> None:
        self._holders[atom] = {wire}
        self._held_atoms.setdefault(wire, set()).add(atom)

    def _new_scratch(self) -> Wire:
        self._scratch.append(self._first_scratch + len(self._scratch))
        return self._scratch[-1]

    def _wires(self, form: Form) -> set[Wire]:
        wires = set[Wire]()
        for atom in form:
            wires ^= self._holders[atom]
        return wires

    def _cube(self, product: Sequence[Form], frozen: set[Wire], *, final: bool) -> Cube | None:
        controls: dict[Wire, Control] = {}
        # Plain wires go first, so that no XOR is built on top of one of them.
        for form in sorted(product, key=lambda form: len(self._wires(form)) > 1):
            wires = self._wires(form)
            if not wires:
                if 0 in form:
                    continue
                return None
            wire = self._gather(wires, frozen, final)
            frozen.add(wire)
            control = ~wire if 0 in form else wire
            if controls.setdefault(wire_of(control), control) != control:
                return None
        return tuple(controls.values())

    def _gather(self, wires: set[Wire], frozen: set[Wire], final: bool) -> Wire:
        """A wire that holds the XOR of these."""
        if len(wires) == 1 and not (final and wires <= self._protected):
            return min(wires)
        candidates = wires - frozen - self._protected
        # The newest wire is the likeliest to be a running sum, such as a carry.
        target = max(candidates) if candidates else self._new_scratch()
        others = wires - {target}
        self._steps += [flip(target, wire, origin=self._origin) for wire in sorted(others)]
        for atom in self._held_atoms.get(target, set()).copy():
            self._holders[atom] ^= others
            for wire in others:
                self._held_atoms[wire] ^= {atom}
        return target
