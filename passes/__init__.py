"""Dialect to dialect. One table names every pass, and imports it only when it is asked for."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from . import decompose, logic, optimize

if TYPE_CHECKING:
    from xdsl.passes import ModulePass

PASSES: dict[str, str] = {
    "lower-to-gate": "lower_to_gate:LowerToGate",
    "amalgamate": "pi.amalgamate:Amalgamate",
    "qpi-to-rig": "convert.qpi_to_rig:QpiToRig",
    "pi-to-rig": "convert.pi_to_rig:PiToRig",
    "rearrange-trees": "rig.rearrange_trees:RearrangeTrees",
    "qunity-to-rig": "convert.qunity_to_rig:QunityToRig",
    "spm-to-rig": "convert.spm_to_rig:SpmToRig",
    "canonicalize-rig": "rig.canonicalize:CanonicalizeRig",
    "flatten-tests": "rig.flatten_tests:FlattenTests",
    "hoist-from-arms": "rig.hoist_from_arms:HoistFromArms",
    "merge-arms": "rig.merge_arms:MergeArms",
    "compose-direct-sums": "rig.compose_direct_sums:ComposeDirectSums",
    "find-conjugations": "rig.find_conjugations:FindConjugations",
    **logic.PASSES,
    "normalize-clauses": "iflet.normalize_clauses:NormalizeClauses",
    "iflet-to-gate": "convert.iflet_to_gate:IfLetToGate",
    "pqk-to-gate": "convert.pqk_to_gate:PqkToGate",
    "fix-input": "gate.fix_input:FixInput",
    "defer-measurements": "gate.defer_measurements:DeferMeasurements",
    "remove-resets": "gate.remove_resets:RemoveResets",
    "inline-calls": "gate.write_out:InlineCalls",
    "inline-small-calls": "gate.inline_small_calls:InlineSmallCalls",
    "merge-rounds": "gate.merge_rounds:MergeRounds",
    "unroll-loops": "gate.write_out:UnrollLoops",
    "fold-controls": "gate.fold_controls:FoldControls",
    **optimize.PASSES,
    **decompose.PASSES,
}
"""A pass's name, and its `module:class` below this package."""


def load_pass(name: str) -> type[ModulePass]:
    module, _, attribute = PASSES[name].partition(":")
    return getattr(import_module(f".{module}", __name__), attribute)
