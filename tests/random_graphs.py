"""Random XOR-AND graphs, with the shapes that synthesis treats specially."""

from xdsl_qopt.dialects.logic.graph import ONE, ZERO, And, Graph, parity, signal_of


def random_graph(rng, inputs, size, outputs, *, assumptions=0, triangular=False):
    """Signals are built from recent ones, so that the graph reconverges."""
    ands, signals, results = [], [], []

    def pick():
        signal = rng.choice(signals[-6:] if rng.random() < 0.6 else signals)
        return signal ^ rng.choice([ZERO, ZERO, ONE])

    def both(left, right):
        ands.append(And(left, right))
        return signal_of(inputs + len(ands))

    def grow():
        a, b, c = pick(), pick(), pick()
        match rng.randrange(7):
            case 0:
                signals.append(a ^ b)
            case 1:
                signals.append(parity([both(a, b), both(a, c), both(b, c)]))
            case 2:
                signals.append(both(a, b) ^ both(a ^ ONE, c))
            case 3:
                signals.extend([both(a, b), both(a, c)])
            case 4:
                signals.extend([a ^ b ^ c, a ^ both(a ^ b, a ^ c)])
            case _:
                signals.append(both(a, b))

    for node in range(1, inputs + 1):
        results.append(pick() ^ pick() if signals and triangular else rng.choice([ZERO, ONE]))
        signals.append(signal_of(node))
        for _ in range(size // inputs + 1 if triangular else 0):
            grow()
    assumed = [both(pick(), pick()) ^ ONE for _ in range(assumptions)]
    if not triangular:
        for _ in range(size):
            grow()
        results = [pick() ^ rng.choice([ZERO, pick()]) for _ in range(outputs)]
    return Graph(inputs, tuple(ands), tuple(results), tuple(assumed))
