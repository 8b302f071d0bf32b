import pytest

from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.limits import Limit, limits
from xdsl_qopt.support.parsing import END, Lexicon, TokenParser
from xdsl_qopt.support.source import SourceFile

LEXICON = Lexicon(comment=r"--.*", classes={"name": r"\w+"}, symbols=["->"], aliases={"→": "->"})


def kinds(text):
    parser = TokenParser(LEXICON, SourceFile("test", text))
    found = []
    while not parser.at(END):
        found.append(parser.advance().kind)
    return found


def test_aliases_comments_and_odd_spaces():
    assert kinds("a\u00a0→ b -- c") == ["name", "->", "name"]


def test_short_tokens_count_against_the_size_of_the_source():
    with limits({Limit.SOURCE_SIZE: 80}):
        assert len(kinds("a " * 9)) == 9
        with pytest.raises(CompileError, match="--limit-source-size"):
            kinds("a " * 11)
