"""Transforms of the `rig` dialect."""

PASSES: dict[str, str] = {
    "rearrange-trees": "rig.rearrange_trees:RearrangeTrees",
    "canonicalize-rig": "rig.canonicalize:CanonicalizeRig",
    "flatten-tests": "rig.flatten_tests:FlattenTests",
    "hoist-from-arms": "rig.hoist_from_arms:HoistFromArms",
    "merge-arms": "rig.merge_arms:MergeArms",
    "compose-direct-sums": "rig.compose_direct_sums:ComposeDirectSums",
    "find-conjugations": "rig.find_conjugations:FindConjugations",
}
