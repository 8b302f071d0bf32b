import io
import threading

from xdsl_qopt.support import progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.has_shown_work = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "%" in text:
            self.has_shown_work.set()
        return super().write(text)


def test_long_work_shows_its_stage_and_then_clears_the_line():
    terminal = Terminal()
    with progress.shown_on(terminal, delay=0):
        progress.stage("sorting")
        progress.advance(1, 4)
        assert terminal.has_shown_work.wait(60)
    assert "sorting 25%" in terminal.getvalue()
    assert terminal.getvalue().endswith("\r\x1b[K")


def test_short_work_shows_nothing():
    terminal = Terminal()
    with progress.shown_on(terminal, delay=600):
        progress.stage("sorting")
    assert terminal.getvalue() == ""
