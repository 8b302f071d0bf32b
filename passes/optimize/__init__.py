"""Passes that shrink a flat circuit."""

PASSES: dict[str, str] = {
    "optimize": "optimize.pipeline:Optimize",
    "propagate-classical": "optimize.propagate_classical:PropagateClassical",
    "prune-controls": "optimize.prune_controls:PruneControls",
    "relabel-swaps": "optimize.relabel_swaps:RelabelSwaps",
    "cancel-gates": "optimize.cancel_gates:CancelGates",
    "keep-ancillas": "optimize.keep_ancillas:KeepAncillas",
    "delete-dead-qubits": "optimize.delete_dead_qubits:DeleteDeadQubits",
    "measure-early": "optimize.measure_early:MeasureEarly",
    "recycle-qubits": "optimize.recycle_qubits:RecycleQubits",
    "balance-fan-outs": "optimize.balance_fan_outs:BalanceFanOuts",
    "schedule-layers": "optimize.schedule_layers:ScheduleLayers",
}
