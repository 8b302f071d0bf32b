"""Passes that simplify `logic` operations, and turn them into gates."""

PASSES = {
    "lower-direct-sums": "logic.pipeline:LowerDirectSums",
    "rig-to-gate": "convert.rig_to_gate:RigToGate",
    "synthesize-tables": "logic.synthesize_tables:SynthesizeTables",
    "simplify-logic": "logic.simplify_logic:SimplifyLogic",
    "synthesize-logic": "logic.synthesize_logic:SynthesizeLogic",
}

ON_LOGIC = ("synthesize-tables", "simplify-logic", "synthesize-logic")
"""The passes from `logic` to gates, in order."""
