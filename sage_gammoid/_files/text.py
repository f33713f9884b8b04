"""From a file to its numbered lines."""

import io
import json
import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, tee
from typing import IO, Any

from sage_gammoid._base import load, tick

LONGEST = 32 << 20  # characters of a line, of a value in brackets, or of any other record
DEEPEST = 200  # levels of brackets or tags
MOST_LINES = 2_000_000  # of one matroid, and tags of an XML file
MOST_TITLES = 1000  # lines before the first record
_MOST_EXPANDED = 256 << 20
_MOST_IDLE = 100_000

# How a comment starts, in the order of the pattern:
#
#   #                             but not a number such as #7, a column named #, or a spreadsheet's #N/A or #DIV/0!
#   //  %  --                     but not the signs of a chirotope, such as --0+
#   ```                           a fence of Markdown
#   3-element Vector{             what Julia prints above a list
#   *** A title ***
#   sage:  julia>  >>>  i2 :      a prompt, or the type that Macaulay2 prints below a list
COMMENT = re.compile(r"""(?ix)\s*+"?(?: \#(?![\d,;\t]|N/A|[A-Z/0]++[!?](?![^,;\t])) | // | % | --(?!-*+[+0]|-*+$) | ```
    | \d++-element\ \w++\{ | \*++\s[^*]{0,99}[a-z][^*]{0,99}\s\*++$ | (?:sage:|julia>|>>>|[io]\d++\ :)\  )""")


class Lines(Iterator[tuple[int, str]]):
    """The lines of a file that are not blank, each with its number. A line in ``returned`` comes again, last first."""

    def __init__(self, file: IO[str]) -> None:
        self._block_size = self._number = self._idle = 0
        # A block is one line, so that a pipe is answered at once, until looking ahead shows that the file is large.
        self._blocks = iter(lambda: file.read(self._block_size) + file.readline(LONGEST + 1), "")
        self._unread, self.returned = list[str](), list[tuple[int, str]]()  # each with its next line last

    def __next__(self) -> tuple[int, str]:
        while not self.returned:
            self._unread = self._unread or next(self._blocks).removesuffix("\n").split("\n")[::-1]
            text, self._number = self._unread.pop(), self._number + 1
            if len(text) > LONGEST:
                raise ValueError(f"line {self._number} is longer than the limit of {LONGEST >> 20} MB")
            if "\0" in text:
                raise ValueError(f"line {self._number} has a NUL character, so this is not a text file")
            if text := text.strip("\ufeff\x1a").rstrip():  # Files that were joined keep their marks of start and end.
                self.returned.append((self._number, text))
            self._idle = 0 if text and not COMMENT.match(text) else self._idle + 1
            if self._idle > _MOST_IDLE:
                raise ValueError(f"line {self._number} is past the limit of {_MOST_IDLE:,} blank or comment lines")
        return self.returned.pop()

    def ahead(self) -> Iterator[str]:
        """Yield the text to come in blocks, without taking it, up to the limit. That is far quicker than parsing it."""
        (self._blocks, later), self._block_size, length = tee(self._blocks), 1 << 14, 0
        in_hand = self._unread + [text for _, text in self.returned]
        for block in chain(["".join(f"{text}\n" for text in reversed(in_hand))], later):
            yield block
            if (length := length + len(block)) > LONGEST:
                raise ValueError(f"the record at line {self._number} is longer than the limit of {LONGEST >> 20} MB")


@contextmanager
def open_lines(path: Any) -> Iterator[Lines]:
    """Open a file, or standard input for ``-``."""
    with ExitStack() as stack:
        number = 0 if path == "-" else stack.enter_context(open(path, "rb")).fileno()
        file = stack.enter_context(open(number, "rb", closefd=False))  # It has no name, so its content decides.
        stream = stack.enter_context(load("xopen").xopen(file, "rb", threads=0))
        if stream is not file:
            stream = _expanded(stream, stack.enter_context(tempfile.TemporaryFile()))
        if re.match(rb"x[\x01\x9c\xda]|\x80[\x02-\x05]", stream.peek(4)):  # zlib, or a bare pickle
            raise ValueError("this is a saved Sage object, which can run any code; if you trust it, use load(FILE)")
        if re.match(rb"PK\x03\x04|\xd0\xcf\x11\xe0", stream.peek(4)):
            raise ValueError("this is a zip archive or a spreadsheet; unpack it, or save it as CSV")
        yield Lines(stack.enter_context(io.TextIOWrapper(stream, json.detect_encoding(stream.peek(4)), "replace")))


def _expanded(archive: IO[bytes], target: IO[bytes]) -> IO[bytes]:
    """Expand it all first, so that an archive without end is refused before any work starts."""
    while target.tell() <= _MOST_EXPANDED:
        tick()
        try:
            chunk = archive.read(1 << 20)
        except Exception as error:  # Each kind of archive has errors of its own.
            raise ValueError(f"this is a damaged or truncated archive: {error}") from None
        if not target.write(chunk):
            target.seek(0)
            return target
    raise ValueError(f"this expands past the limit of {_MOST_EXPANDED >> 20} MB; decompress it first")
