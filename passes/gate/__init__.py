"""Passes that change the structure of a `gate` function."""

PASSES: dict[str, str] = {
    "fix-input": "gate.fix_input:FixInput",
    "defer-measurements": "gate.defer_measurements:DeferMeasurements",
    "remove-resets": "gate.remove_resets:RemoveResets",
    "inline-calls": "gate.write_out:InlineCalls",
    "inline-small-calls": "gate.inline_small_calls:InlineSmallCalls",
    "merge-rounds": "gate.merge_rounds:MergeRounds",
    "unroll-loops": "gate.write_out:UnrollLoops",
    "fold-controls": "gate.fold_controls:FoldControls",
}
