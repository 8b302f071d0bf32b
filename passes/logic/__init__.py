"""Passes that simplify `logic` operations, and turn them into gates."""

PASSES = {
    "lower-direct-sums": "logic.pipeline:LowerDirectSums",
    "rig-to-gate": "convert.rig_to_gate:RigToGate",
    "simplify-logic": "logic.simplify_logic:SimplifyLogic",
    "find-tables": "logic.find_tables:FindTables",
    "synthesize-tables": "logic.synthesize_tables:SynthesizeTables",
    "synthesize-logic": "logic.synthesize_logic:SynthesizeLogic",
}

ON_LOGIC = ("simplify-logic", "find-tables", "synthesize-tables", "synthesize-logic")
"""The passes from `logic` to gates, in order."""
