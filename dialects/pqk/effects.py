"""The typing rules that look only at lifted variables: for conditions, and for hiding."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ...support.errors import did_you_mean
from .diagrams import FALSE, Condition, variables_in
from .formulas import Test, names_in, spell_test, where_met, where_read
from .liftings import Scope, truth_of
from .types import Type, Types

_STEPS_FOR_A_CONDITION, _STEPS_FOR_EACH_NAME = 4096, 64

TOO_INTRICATE = (
    "this condition is too intricate for the type checker to follow, so its branches must have "
    "the same type and hide what they lift"
)


def exact_truth(types: Types, test: Test, scope: Scope, branches: Condition) -> Condition | None:
    """Where the test holds, or None if finding that takes more than linear time."""
    if isinstance(test, str):
        return truth_of(types, types.look_up(scope, test, branches))
    names = list(names_in(test))
    found = {name: scope.look_up(name, branches) for name in names}
    truths = {name: truth_of(types, liftings) for name, (liftings, _) in found.items()}

    def work() -> tuple[Condition, Condition]:
        truth = where_met(types, test, truths.__getitem__)
        # The branch needs both sides next, and finds them cached.
        types.both(branches, truth)
        types.without(branches, truth)
        return truth, where_read(types, test, truths.__getitem__, lambda name: found[name][1])

    steps = _STEPS_FOR_A_CONDITION + _STEPS_FOR_EACH_NAME * len(names)
    truth, not_lifted = types.attempt(steps, work) or (None, branches)
    for name in found if not_lifted is not FALSE else ():
        types.look_up(scope, name, not_lifted)
    return truth


def unknown_truth(types: Types, formula: Test) -> Condition:
    """A variable of its own stands for the formula."""
    text = spell_test(formula)
    return types.is_one(types.new_variable(f"({text if len(text) <= 40 else text[:37] + '...'})"))


def check_hiding(
    types: Types, inner: Scope, names: Sequence[str], gives: Type, branches: Condition
) -> Collection[str]:
    """The paper's condition for νu.M: nothing that is left depends on u. Gives what is hidden."""
    effect = inner.effect()
    lifted = dict.fromkeys(each.name for each in effect)
    for name in names:
        if name not in lifted:
            message = f"this term lifts no variable {name}{did_you_mean(name, lifted)}"
            raise types.fault(branches, message)
    hidden = set(names or lifted)
    variables = {each.variable for each in effect if each.name in hidden}
    if found := variables & variables_in(gives):
        name = types.names[min(found)]
        message = f"{name} cannot be hidden, since the type {types.spell(gives)} depends on it"
        raise types.fault(branches, message)
    for each in effect:
        if each.name not in hidden and (found := variables & variables_in(each.where)):
            name = types.names[min(found)]
            message = f"{each.name} is lifted in a branch on {name}, so it must be hidden with it"
            raise types.fault(branches, message)
    return hidden
