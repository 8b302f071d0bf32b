"""The `logic` dialect, for registration."""

from xdsl.ir import Dialect

from . import oracles, selects, signals, tables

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
        selects.SelectOp,
    ],
    [tables.WordsAttr, tables.AnglesAttr, selects.CasesAttr],
)
