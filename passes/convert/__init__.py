"""Conversions: each takes one dialect to another, and is named A-to-B."""

PASSES: dict[str, str] = {
    "qpi-to-rig": "convert.qpi_to_rig:QpiToRig",
    "pi-to-rig": "convert.pi_to_rig:PiToRig",
    "qunity-to-rig": "convert.qunity_to_rig:QunityToRig",
    "spm-to-rig": "convert.spm_to_rig:SpmToRig",
    "rig-to-gate": "convert.rig_to_gate:RigToGate",
    "iflet-to-gate": "convert.iflet_to_gate:IfLetToGate",
    "pqk-to-gate": "convert.pqk_to_gate:PqkToGate",
}
