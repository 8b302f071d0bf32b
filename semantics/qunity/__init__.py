"""What the `qunity` dialect means, by the denotational semantics of the Qunity paper."""

from .evaluator import meaning_of

__all__ = ["meaning_of"]
