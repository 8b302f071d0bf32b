"""The `logic` dialect, for registration."""

from xdsl.ir import Dialect

from . import oracles, signals, tables

LogicDialect = Dialect(
    "logic",
    [
        oracles.FlipOp,
        oracles.PhaseOp,
        oracles.UpdateOp,
        signals.AndOp,
        signals.XorOp,
        signals.NotOp,
        signals.ConstantOp,
        signals.AssumeOp,
        signals.YieldOp,
        tables.LookupOp,
        tables.PermuteOp,
        tables.MultiplexOp,
        tables.SelectOp,
    ],
    [tables.WordsAttr, tables.AnglesAttr, tables.CasesAttr],
)
