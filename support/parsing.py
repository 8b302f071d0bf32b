"""The lexer and token cursor on which every language's recursive-descent parser stands."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple, NoReturn

from .errors import CompileError, Note, name_character
from .limits import Limit
from .source import SourceFile, Span

END = "end of file"

_BYTES_PER_TOKEN = 8
"""Memory follows the number of tokens, so each counts as this much source at least."""


class Token(NamedTuple):
    """A keyword's or a symbol's kind is its own ASCII spelling."""

    kind: str
    text: str
    span: Span

    @property
    def unquoted(self) -> str:
        return self.text.strip('"')


class Lexicon:
    """
    A language's tokens.

    `classes` maps kinds to regular expressions without capturing groups. They are tried in order,
    after `comment` and before `symbols`. A match that is one of `keywords` becomes its own kind.
    `aliases` maps other spellings, such as a paper's `→`, to a symbol or keyword.
    """

    def __init__(
        self,
        *,
        comment: str,
        classes: Mapping[str, str],
        symbols: Iterable[str],
        keywords: Iterable[str] = (),
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        self._aliases = dict(aliases or {})
        self._keywords = frozenset(keywords)
        self._kinds = ["", *classes, ""]
        longest_first = sorted({*symbols, *self._aliases}, key=lambda text: (-len(text), text))
        groups = [*classes.values(), "|".join(map(re.escape, longest_first))]
        self._blank = re.compile(rf"(?:[\s\u200b\ufeff]+|{comment})*+")
        self._token = re.compile("|".join(f"({group})" for group in groups))

    def tokens(self, file: SourceFile, start: int = 0) -> Iterator[Token]:
        text = file.text
        while True:
            blank = self._blank.match(text, start)
            start = blank.end() if blank else start
            if start == len(text):
                last = len(text.rstrip())
                yield Token(END, "", Span(file, last, last + 1))
                return
            found = self._token.match(text, start)
            if found is None:
                problem = f"unexpected character {name_character(text[start])}"
                raise CompileError(Span(file, start, start + 1), problem)
            spelling = self._aliases.get(found[0], found[0])
            kind = "" if spelling in self._keywords else self._kinds[found.lastindex or 0]
            yield Token(kind or spelling, spelling, Span(file, start, found.end()))
            start = found.end()


class TokenParser:
    """A cursor that reads tokens on demand. To backtrack, restore `position`."""

    def __init__(self, lexicon: Lexicon, file: SourceFile, start: int = 0) -> None:
        self.file = file
        self.position = 0
        self._lexicon = lexicon
        self._unread = lexicon.tokens(file, start)
        self._tokens: list[Token] = []
        self._nesting = _Nesting(self)
        self._most_tokens = Limit.SOURCE_SIZE.most // _BYTES_PER_TOKEN

    def peek(self, ahead: int = 0) -> Token:
        index, tokens = self.position + ahead, self._tokens
        while index >= len(tokens):
            if tokens and tokens[-1].kind == END:
                return tokens[-1]
            tokens.append(next(self._unread))
            if len(tokens) > self._most_tokens:
                raise Limit.SOURCE_SIZE.exceeded(tokens[-1].span)
        return tokens[index]

    def forget(self) -> None:
        """Drops the tokens before the last one read, which then count against no limit."""
        if self.position > 1:
            del self._tokens[: self.position - 1]
            self.position = 1

    def skip_line(self) -> None:
        """Goes past the next token, and the rest of its line, which need not be tokens."""
        end = self.file.text.find("\n", self.advance().span.start)
        del self._tokens[self.position :]
        self._unread = self._lexicon.tokens(self.file, len(self.file.text) if end < 0 else end)

    def at(self, *kinds: str) -> bool:
        return self.peek().kind in kinds

    def advance(self) -> Token:
        token = self.peek()
        self.position += token.kind != END
        return token

    def accept(self, *kinds: str) -> Token | None:
        return self.advance() if self.peek().kind in kinds else None

    def expect(self, kind: str, what: str | None = None) -> Token:
        return self.accept(kind) or self.fail(what or (kind if kind == END else f"'{kind}'"))

    def at_word(self, *words: str) -> bool:
        """For words that are not reserved, since programs may use them as names."""
        return self.peek().text in words

    def accept_word(self, word: str) -> Token | None:
        return self.advance() if self.at_word(word) else None

    def expect_word(self, word: str) -> Token:
        return self.accept_word(word) or self.fail(f"'{word}'")

    def at_import(self) -> bool:
        return self.at_word("import") and self.peek(1).kind == "string"

    def import_header(self, entry_name: Callable[[], Token]) -> tuple[Token, Token | None]:
        """The path and the entry of `import "path" [entry NAME] as`. NAME may be a string."""
        self.expect_word("import")
        path = self.expect("string")
        entry = (self.accept("string") or entry_name()) if self.accept_word("entry") else None
        self.expect_word("as")
        return path, entry

    def close(self, kind: str, opening: Token) -> Token:
        """Expect the partner of a bracket or keyword."""
        note = Note(opening.span, f"to match this '{opening.text}'")
        return self.accept(kind) or self.fail(f"'{kind}'", note)

    def fail(self, expected: str, *notes: Note) -> NoReturn:
        token = self.peek()
        found = "the end of the file" if token.kind == END else f"'{token.span.text[:40]}'"
        raise CompileError(token.span, f"expected {expected}, found {found}", notes)

    def span_from(self, first: Span) -> Span:
        """From `first` to the last token read."""
        return first.to(self._tokens[self.position - 1].span) if self.position else first

    def nested(self) -> _Nesting:
        """Wrap each recursive rule in `with self.nested():` to bound its depth."""
        return self._nesting


class _Nesting:
    def __init__(self, parser: TokenParser) -> None:
        self._parser = parser
        self._levels_left = Limit.NESTING.most

    def __enter__(self) -> None:
        if not self._levels_left:
            raise Limit.NESTING.exceeded(self._parser.peek().span)
        self._levels_left -= 1

    def __exit__(self, *fault: object) -> None:
        self._levels_left += 1
