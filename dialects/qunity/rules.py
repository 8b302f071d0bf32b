"""
The typing rules that have side conditions. The frontend and the verifier both make terms here.

Spanning is decided by counting: orthogonal isometries span a type whose dimension they add up to.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NoReturn

from ...support.angles import Angle
from ...support.errors import Note, printable
from ...support.shapes import Shape
from ...support.source import Span
from . import terms
from .erasure import find_erased
from .orthogonality import NotOrthogonal, separate
from .terms import (
    MIXED,
    PARTIAL,
    PHASED,
    SUPERPOSES,
    ZERO,
    Clause,
    Expr,
    Place,
    Program,
    Separation,
    Traits,
    Variable,
    Variables,
    fail,
)

_ONLY_PURE_PATTERNS = "a pattern is run backwards, so it must be pure"


def abstraction(clause: Clause) -> terms.Lambda:
    pattern, body = clause.pattern, clause.body
    _require_pure(pattern, clause.pattern_place, _ONLY_PURE_PATTERNS)
    traits = pattern.traits | body.traits
    if pattern.uses != body.uses and not body.traits & ZERO:
        traits |= MIXED
    if not _spans([clause], pattern.shape):
        traits |= PARTIAL
    return terms.Lambda(clause, traits if pattern.shape.count else traits & ~PARTIAL)


def relative_phase(
    variables: Sequence[Variable], pattern: Expr, inside: Angle, outside: Angle, place: Place
) -> Program:
    _require_pure(pattern, place, _ONLY_PURE_PATTERNS)
    if isinstance(pattern, Variable) or inside == outside:
        return terms.GlobalPhase(inside, pattern.shape)
    return terms.RelativePhase(variables, pattern, inside, outside)


def pure_match(clauses: Sequence[Clause], source: Shape, target: Shape) -> terms.PureMatch:
    traits = 0 if _spans(clauses, source) else PARTIAL
    for clause in clauses:
        _require_pure(clause.pattern, clause.pattern_place, _ONLY_PURE_PATTERNS)
        _require_pure(clause.body, clause.body_place, "the arms of pmatch must be pure")
        if (unused := clause.unused) and not clause.body.traits & ZERO:
            message = f"this arm discards {unused[0].name}, but both sides of an arm of pmatch "
            fail(clause.body_place, message + "must have the same variables")
        if clause.is_reachable:
            traits |= clause.pattern.traits | clause.body.traits
    live = {i: c for i, c in enumerate(clauses) if c.is_reachable and not c.body.traits & ZERO}
    patterns, bodies = _orthogonal(live, source, "pattern"), _orthogonal(live, target, "result")
    program = terms.PureMatch(clauses, patterns, bodies)
    program.source, program.target = source, target
    program.traits = traits & ~ZERO if live else traits | ZERO
    return program


def attempt(body: Expr, handler: Expr, place: Place) -> terms.Try:
    if shared := body.quantum & handler.quantum:
        name = _name_among(shared, body)
        fail(place, f"both try and catch use {name}, which a failed try has already consumed")
    both = body.traits & handler.traits & (PARTIAL | ZERO)
    either = (body.traits | handler.traits) & (PHASED | SUPERPOSES)
    return terms.Try(body, handler, MIXED | both | either, place)


def match(
    scrutinee: Expr, clauses: Sequence[Clause], otherwise: Expr | None, shape: Shape, place: Place
) -> terms.Match:
    separation = _classical_patterns(clauses, scrutinee.shape, "match")
    otherwise = _if_needed(otherwise, clauses, scrutinee.shape)
    term = terms.Match(scrutinee, clauses, otherwise, shape, separation, place)
    term.traits = MIXED | _branching_traits(term)
    return term


def control(
    scrutinee: Expr, clauses: Sequence[Clause], otherwise: Expr | None, shape: Shape, place: Place
) -> terms.Control:
    separation = _classical_patterns(clauses, scrutinee.shape, "ctrl")
    otherwise = _if_needed(otherwise, clauses, scrutinee.shape)
    term = terms.Control(scrutinee, clauses, otherwise, shape, separation, place)
    places = [clause.body_place for clause in clauses] + [place]
    arms = [arm for arm in zip(term.bodies, places, strict=False) if not arm[0].traits & ZERO]
    for body, body_place in zip(term.bodies, places, strict=False):
        _require_pure(body, body_place, "the arms of ctrl must be pure (those of match need not)")
    term.erased, found = find_erased(term.bodies, scrutinee.quantum)
    if arms and (missing := scrutinee.quantum & ~found):
        _refuse_unerased(missing & -missing, scrutinee, arms)
    for body, body_place in arms:
        if dropped := term.quantum & ~body.quantum:
            name = _name_among(dropped, term)
            message = f"this arm discards {name}, but all arms of ctrl must use the same "
            fail(body_place, message + "quantum variables")
    term.traits = _branching_traits(term) & ~MIXED
    # A scrutinee that is no function of its variables cannot be uncomputed exactly.
    if scrutinee.traits & SUPERPOSES:
        term.traits |= PARTIAL
    return term


def _if_needed(otherwise: Expr | None, clauses: Sequence[Clause], shape: Shape) -> Expr | None:
    """`else` stands for one arm for each missing pattern, so for none if the patterns span."""
    return None if otherwise is None or _spans(clauses, shape) else otherwise


def _branching_traits(term: terms.Branching) -> Traits:
    spans = term.otherwise or _spans(term.clauses, term.scrutinee.shape)
    traits = 0 if spans else PARTIAL
    for body in term.bodies:
        traits |= body.traits & ~ZERO
    if all(body.traits & ZERO for body in term.bodies):
        traits |= ZERO
    return traits | term.scrutinee.traits


def _spans(clauses: Sequence[Clause], shape: Shape) -> bool:
    """For patterns that are orthogonal."""
    exact = (clause for clause in clauses if not clause.pattern.traits & PARTIAL)
    return sum(clause.dimension for clause in exact) == shape.count


def _classical_patterns(clauses: Sequence[Clause], shape: Shape, keyword: str) -> Separation:
    for clause in clauses:
        _require_pure(clause.pattern, clause.pattern_place, _ONLY_PURE_PATTERNS)
        if clause.pattern.traits & (PHASED | SUPERPOSES):
            message = f"the patterns of {keyword} must be classical, but this one has a rotation "
            fail(clause.pattern_place, message + "or a phase; pmatch can match in any basis")
        _require_plain(clause.pattern, clause.pattern_place, keyword)
    return _orthogonal({i: c for i, c in enumerate(clauses) if c.is_reachable}, shape, "pattern")


def _require_plain(pattern: Expr, place: Place, keyword: str) -> None:
    match pattern:
        case terms.Pair(left, right):
            if repeated := left.uses & right.uses:
                name = _name_among(repeated, left)
                fail(place, f"{name} occurs twice in this pattern of {keyword}")
            _require_plain(left, place, keyword)
            _require_plain(right, place, keyword)
        case terms.Apply(_, argument):
            _require_plain(argument, place, keyword)
        case terms.Control():
            fail(place, f"a ctrl cannot stand in a pattern of {keyword}")
        case _:
            pass


def _orthogonal(clauses: dict[int, Clause], shape: Shape, noun: str) -> Separation:
    rows = {
        index: (c.pattern, c.pattern_place) if noun == "pattern" else (c.body, c.body_place)
        for index, c in clauses.items()
    }
    try:
        return separate({index: row for index, (row, _) in rows.items()}, shape)
    except NotOrthogonal as clash:
        first, second = rows[clash.first][1], rows[clash.second][1]
        verdict = "overlap" if clash.is_certain else "cannot be shown to be orthogonal"
        if not (isinstance(first, Span) and isinstance(second, Span)):
            fail(second, f"the {noun}s of arms {clash.first + 1} and {clash.second + 1} {verdict}")
        notes = [Note(first, f"the earlier {noun} is here")]
        if not clash.is_certain:
            advice = "they must differ in a constructor, under nothing but the same isometries"
            notes.append(Note(None, advice))
        one, other = _quote(first, clauses[clash.first]), _quote(second, clauses[clash.second])
        fail(second, f"the {noun}s {one} and {other} {verdict}", *notes)


def _quote(span: Span, clause: Clause) -> str:
    text = " ".join(span.text[:200].split())
    text = printable(text)
    text = text if len(text) <= 60 else text[:57] + "..."
    return f"{text} (where {clause.round})" if clause.round else text


def _refuse_unerased(
    variable: Variables, scrutinee: Expr, arms: Sequence[tuple[Expr, Place]]
) -> NoReturn:
    name = _name_among(variable, scrutinee)
    bodies = [body for body, _ in arms]
    index = next(i for i in range(len(arms)) if not find_erased(bodies[: i + 1], variable)[1])
    if find_erased([bodies[index]], variable)[1]:
        cause = "this arm returns it in another place than the earlier ones"
    else:
        cause = "this arm does not return it unchanged"
    advice = "every arm of ctrl must return the scrutinee's variables, in the same place; "
    note = Note(None, advice + "match and pmatch need not")
    fail(arms[index][1], f"the variable {name} is not erased: {cause}", note)


def _name_among(variables: Variables, term: Expr) -> str:
    return next(each.name for each in terms.variables_of(term) if each.uses & variables)


def _require_pure(term: Expr, place: Place, rule: str) -> None:
    if not term.traits & MIXED:
        return
    culprit: Expr | Program = term
    subject = None
    while True:
        if isinstance(culprit, terms.Definition):
            subject = subject or culprit.label.origin
        if isinstance(culprit, terms.Match | terms.Try):
            cause = "measures with match" if isinstance(culprit, terms.Match) else "uses try"
            where = culprit.place
            break
        if isinstance(culprit, terms.Lambda) and (unused := culprit.clause.unused):
            cause, where = f"discards {unused[0].name}", culprit.clause.pattern_place
            break
        if isinstance(culprit, terms.Imported):
            cause, where = "discards", place
            break
        culprit = next(part for part in terms.parts_of(culprit) if part.traits & MIXED)
    notes = [Note(where, f"it {cause} here")] if isinstance(where, Span) and where != place else []
    fail(place, f"{rule}, but {subject or 'this one'} {cause}", *notes)
