"""Passes that reach a gate set."""

PASSES: dict[str, str] = {
    "decompose": "decompose.pipeline:Decompose",
    "decompose-in-pieces": "decompose.pieces:DecomposeInPieces",
    "inline-ancillas": "decompose.inline_ancillas:InlineAncillas",
    "multiplex-rotations": "decompose.multiplex:MultiplexRotations",
    "resynthesize-tables": "decompose.tables:ResynthesizeTables",
    "factor-controls": "decompose.factor:FactorControls",
    "share-controls": "decompose.share:ShareControls",
    "split-controls": "decompose.split:SplitControls",
    "temporary-ands": "decompose.temporary_ands:TemporaryAnds",
    "measure-ands": "decompose.measure_ands:MeasureAnds",
    "expand-controls": "decompose.expand:ExpandControls",
    "fold-phases": "decompose.fold_phases:FoldPhases",
    "rebase-to-cx": "decompose.to_cx:RebaseToCx",
    "share-parities": "decompose.parities:ShareParities",
    "resynthesize-pairs": "decompose.two_qubit_blocks:ResynthesizePairs",
    "merge-rotations": "decompose.merge_rotations:MergeRotations",
    "optimize-routed": "decompose.routed:OptimizeRouted",
    "rebase-to-clifford-t": "decompose.to_clifford_t:RebaseToCliffordT",
    "reduce-t-count": "decompose.reduce_t:ReduceTCount",
}
