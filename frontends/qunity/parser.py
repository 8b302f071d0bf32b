"""Text to surface syntax."""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn, TypeVar

from ...support.errors import CompileError, Note
from ...support.parsing import END, Lexicon, Token, TokenParser
from ...support.reals import FUNCTIONS
from ...support.source import SourceFile, Span
from .syntax import Constructor, Declaration, File, Node, Parameter

Item = TypeVar("Item")

COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")

_LIST_FUNCTIONS = ("len", "sum", "is_list", "nearest_unitary", "shannon")
"""Like `for`, `do`, `endfor` and `isometry`, these words are not reserved."""

_LEVELS = [["&&"], ["||"], COMPARISONS, ["|>"], [".."], ["+"], ["-"], ["*"], ["/"], ["%"], ["^"]]
_TIGHTNESS = {symbol: level for level, symbols in enumerate(_LEVELS) for symbol in symbols}

_UNUSUAL = {("*", "%"), ("/", "%"), ("&&", "||")}
"""An operator, and one on its right that binds tighter here than in most languages."""

_BUILT_IN_ARGUMENTS = {"u3": 3, "gphase": 1, "rphase": 3}

_LEXICON = Lexicon(
    comment=r"//[^\n]*|/\*[\s\S]*?\*/",
    classes={
        "number": r"[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?",
        "name": r"[$@#'][A-Za-z0-9_']+|[A-Z][A-Za-z0-9_']*",
        "variable": r"[a-z_][A-Za-z0-9_']*",
        "string": r'"[^"\n]*"',
    },
    symbols=[*_TIGHTNESS, *"()[]{},;:|!", ":=", "->", "/*"],
    keywords=[
        *("type", "def", "end", "of", "if", "then", "else", "endif", "let", "in", "lambda"),
        *("ctrl", "match", "pmatch", "try", "catch", "pi", "euler", "Unit", "Void"),
        *_BUILT_IN_ARGUMENTS,
        *FUNCTIONS,
    ],
    aliases={
        **{"→": "->", "↦": "->", "▷": "|>", "λ": "lambda", "π": "pi", "≔": ":=", "−": "-"},
        **{"⊗": "*", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!="},
    },
)


class Parser(TokenParser):
    def __init__(self, file: SourceFile, start: int = 0) -> None:
        super().__init__(_LEXICON, file, start)
        self.warnings: list[Note] = []
        self._bracketed = set[Span]()
        self._open_loops = 0

    def whole_file(self) -> File:
        declarations: list[Declaration] = []
        while self._at_definition() or self.at_import():
            declarations.append(self.declaration())
        return File(declarations, None if self.at(END) else self.whole_term())

    def _at_definition(self) -> bool:
        return self.peek(self.at_word("isometry")).kind in ("def", "type")

    def whole_term(self) -> Node:
        term = self.term()
        if self._at_definition():
            raise CompileError(
                self.peek().span, "definitions must come before the final expression"
            )
        self.expect(END, "the end of the file")
        return term

    def fail(self, expected: str, *notes: Note) -> NoReturn:
        if self.at("/*"):
            raise CompileError(self.peek().span, "this comment is never closed")
        super().fail(expected, *notes)

    def _name(self, sigils: str, what: str) -> Token:
        token = self.peek()
        sigil = "A" if token.text[:1].isupper() else token.text[:1]
        return self.advance() if token.kind == "name" and sigil in sigils else self.fail(what)

    def declaration(self) -> Declaration:
        if self.at_import():
            return self._import()
        promise = self.accept_word("isometry")
        keyword = self.advance()
        if keyword.kind == "type":
            name = self._name("A", "a type name, which starts with a capital")
        else:
            name = self._name("$@#", "a name that starts with $, @ or #")
        if promise and name.text[0] not in "$@":
            raise CompileError(promise.span, "only a program or an expression can be an isometry")
        parameters = self._braced(self._parameter)
        for index, parameter in enumerate(parameters):
            if any(parameter.name == earlier.name for earlier in parameters[:index]):
                raise CompileError(parameter.span, f"there are two parameters {parameter.name}")
        signature = self._signature(name)
        self.expect(":=")
        is_variant = keyword.kind == "type" and self.peek().text[:1] in ("|", "$", "@")
        body, constructors = (None, self._constructors()) if is_variant else (self.term(), [])
        self.close("end", keyword)
        return Declaration(
            name.text, name.span, parameters, signature, body, constructors, promise is not None
        )

    def _import(self) -> Declaration:
        path, entry = self.import_header(self.advance)
        name = self._name("@", "a program name, which starts with @")
        parts = [Node("entry", entry.span, text=entry.unquoted)] if entry else []
        body = Node("import", path.span, parts, path.unquoted)
        signature = self._signature(name)
        self.accept("end")
        return Declaration(name.text, name.span, (), signature, body)

    def _parameter(self) -> Parameter:
        name = self._name("$@#'", "a parameter, which starts with ', $, @ or #")
        indices = self._braced(self._number_name) if name.text[0] in "$@" else []
        return Parameter(name.text, name.span, self._signature(name), len(indices))

    def _number_name(self) -> Node:
        name = self._name("#", "a name that starts with #")
        return Node("name", name.span, (), name.text)

    def _signature(self, name: Token) -> list[Node]:
        if name.text[0] not in "$@":
            return []
        self.expect(":", f"':' and the type of {name.text}")
        types = [self.term()]
        if name.text[0] == "@":
            self.expect("->", f"'->' and the type that {name.text} gives")
            # An import ends here, and the final expression may start with a bracket.
            types.append(self.term(applies=False))
        return types

    def _constructors(self) -> list[Constructor]:
        self.accept("|")
        constructors: dict[str, Constructor] = {}
        while not constructors or self.accept("|"):
            name, payload = self._name("$@", "a constructor: $Name, or @Name of a type"), None
            if name.text in constructors:
                raise CompileError(name.span, f"there are two constructors {name.text}")
            if name.text[0] == "@":
                self.expect("of", f"'of' and the type that {name.text} holds")
                payload = self.term()
            constructors[name.text] = Constructor(name.text, payload)
        return list(constructors.values())

    def _braced(self, item: Callable[[], Item]) -> list[Item]:
        items: list[Item] = []
        if opening := self.accept("{"):
            items = [] if self.at("}") else self._listed(item)
            self.close("}", opening)
        return items

    def _listed(self, item: Callable[[], Item]) -> list[Item]:
        items = [item()]
        while self.accept(","):
            items.append(item())
        return items

    def term(self, loosest: int = _TIGHTNESS["|>"], *, applies: bool = True) -> Node:
        """Conditions are looser than the default, so that `let p = e` is not a comparison."""
        with self.nested():
            first = self.peek().span
            left = self._applied() if applies else self._primary()
            while (tightness := _TIGHTNESS.get(symbol := self.peek().kind, -1)) >= loosest:
                operator = self.advance()
                right = self.term(tightness + (symbol != "^"), applies=applies)
                if symbol == "|>":
                    left = Node("apply", self.span_from(first), (right, left))
                else:
                    left = Node(symbol, self.span_from(first), (left, right))
                    self._warn_if_unusual(left, operator)
            return left

    def _warn_if_unusual(self, node: Node, operator: Token) -> None:
        left, right = ("" if part.span in self._bracketed else part.kind for part in node.parts)
        symbol = node.kind
        if (symbol, right) in _UNUSUAL or (symbol, left) == ("&&", "||"):
            tighter = "||" if symbol == "&&" else "%"
            self._warn(operator.span, f"'{tighter}' binds tighter than '{symbol}'")
        elif (symbol, left) == ("^", "number") and node.parts[0].text.startswith("-"):
            self._warn(operator.span, "the sign of a number binds tighter than '^'")

    def _warn(self, span: Span, fact: str) -> None:
        self.warnings.append(Note(span, f"in Qunity, {fact}; add brackets to say what is meant"))

    def _applied(self) -> Node:
        first = self.peek().span
        node = self._primary()
        while opening := self.accept("("):
            argument = self._in_brackets(opening)
            node = Node("apply", self.span_from(first), (node, argument))
        return node

    def _in_brackets(self, opening: Token) -> Node:
        if self.accept(")"):
            return Node("()", self.span_from(opening.span))
        parts = self._listed(self._typed)
        self.close(")", opening)
        if len(parts) > 1:
            return Node("tuple", self.span_from(opening.span), parts)
        self._bracketed.add(parts[0].span)
        return parts[0]

    def _typed(self) -> Node:
        first, node = self.peek().span, self.term(0)
        if not self.accept(":"):
            return node
        parts = node, self.term()
        return Node(":", self.span_from(first), parts)

    def _items(self) -> list[Node]:
        """What stands between square brackets. The last comma is optional."""
        items: list[Node] = []
        while not self.at("]") and not (items and self._at_end_of_for()):
            is_loop = self._at_for()
            items.append(self._for(self.advance(), self._items) if is_loop else self._typed())
            if not self.accept(","):
                break
        return items

    def _at_for(self) -> bool:
        return self.at_word("for") and self.peek(1).text.startswith("#")

    def _at_end_of_for(self) -> bool:
        return self._open_loops > 0 and self.at_word("endfor")

    def _for(self, opening: Token, body: Callable[[], list[Node]]) -> Node:
        first, names = self.peek().span, self._listed(self._number_name)
        parts = [Node("names", self.span_from(first), names), self._after("in", opening)]
        self._close_word("do", opening)
        self._open_loops += 1
        with self.nested():
            parts += body()
        self._open_loops -= 1
        self._close_word("endfor", opening)
        return Node("for", self.span_from(opening.span), parts)

    def _close_word(self, word: str, opening: Token) -> None:
        if not self.accept_word(word):
            self.fail(f"'{word}'", Note(opening.span, f"to match this '{opening.text}'"))

    def _primary(self) -> Node:
        if self._at_for():
            return self._for(self.advance(), lambda: [self.term()])
        token = self.advance()
        kind, parts = token.kind, list[Node]()
        match kind:
            case "variable" if token.text in _LIST_FUNCTIONS and self.at("("):
                kind, parts = token.text, [self._in_brackets(self.advance())]
            case "variable" if self.file.is_library and token.text == "fitting":
                kind, parts = token.text, self._braced(self.term)
            case "variable" if self.file.is_library and token.text == "refuse":
                return Node("refuse", token.span, (), self.expect("string").text[1:-1])
            case "variable" | "number" | "pi" | "euler" | "Unit" | "Void":
                return Node(kind, token.span, (), token.text)
            case "(":
                return self._in_brackets(token)
            case "[":
                kind, parts = "[]", self._items()
                self._close_brackets(token, ",")
            case "name" | "u3" | "gphase" | "rphase":
                parts = self._braced(self.term)
                if len(parts) != (count := _BUILT_IN_ARGUMENTS.get(kind, len(parts))):
                    message = f"{kind} takes {count} argument{'s' * (count > 1)} in braces"
                    raise CompileError(self.span_from(token.span), message)
            case "-" if self.at("number") and self.peek().span.start == token.span.end:
                number = self.advance()
                return Node("number", token.span.to(number.span), (), "-" + number.text)
            case "-":
                kind, parts = "negate", [self.term(_TIGHTNESS["^"])]
            case "!":
                parts = [self.term(0)]
                if parts[0].kind in ("&&", "||") and parts[0].span not in self._bracketed:
                    self._warn(token.span, f"'{parts[0].kind}' binds tighter than '!'")
            case "if":
                parts = [self.term(0), self._after("then", token), self._after("else", token)]
                self.close("endif", token)
            case "lambda":
                parts = [self.term(), self._after("->", token)]
            case "try":
                parts = [self.term(), self._after("catch", token)]
            case "let":
                pattern, value = self.term(), self._after("=", token)
                parts = [pattern, self._after("in", token), value]
            case "ctrl" | "match":
                parts = [self.term(), *self._block(may_have_else=True)]
            case "pmatch":
                parts = self._block(may_have_else=False)
            case _ if kind in FUNCTIONS:
                parts = [self._in_brackets(self.expect("("))]
            case _:
                self.position -= kind != END
                self.fail("an expression, a program, a type or a number")
        return Node(kind, self.span_from(token.span), parts, token.text)

    def _after(self, keyword: str, opening: Token) -> Node:
        self.close(keyword, opening)
        return self.term()

    def _block(self, *, may_have_else: bool) -> list[Node]:
        opening = self.expect("[")
        arms = self._arms("" if may_have_else else "pmatch has no else: both sides are patterns")
        self._close_brackets(opening, ";")
        return arms

    def _close_brackets(self, opening: Token, separator: str) -> None:
        if not self.accept("]"):
            self.fail(f"'{separator}' or ']'", Note(opening.span, "to match this '['"))

    def _arms(self, against_else: str) -> list[Node]:
        arms: list[Node] = []
        while not self.at("]") and not (arms and self._at_end_of_for()):
            first = self.peek().span
            if arms and arms[-1].kind == "else":
                raise CompileError(first, "else must be the last arm")
            if self.at("else") and against_else:
                raise CompileError(first, against_else)
            if self._at_for():
                arms.append(self._for(self.advance(), lambda: self._arms("for cannot repeat else")))
            else:
                parts = [] if self.accept("else") else [self.term()]
                self.expect("->")
                parts.append(self.term())
                arms.append(Node("arm" if parts[1:] else "else", self.span_from(first), parts))
            if not self.accept(";"):
                break
        return arms
