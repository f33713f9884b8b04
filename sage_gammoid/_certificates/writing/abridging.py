"""Make a document ready to print: short enough, and with the user's name for the matroid."""

from collections.abc import Iterable

from sage_gammoid._base.clock import tick

from .document import Block, Detail, Document, Figure, Paragraph, Tabular, TooLong, need_room, render
from .plain import WIDTH, line
from .writer import Writer

FIVE_PAGES, IN_FULL = 280, 1_000_000  # lines
_LINES_OF_A_DRAWING, _LINES_OF_ONE_AMONG_OTHERS = 30, 4

_HOW_TO_CHECK = "`verify()` checks the whole proof, and `to_json()` saves it."
_HOW_TO_GET_IT = (
    "Parts of this text were summarised, to keep it to about five pages. `explain(full=True)` and "
    f"`to_latex(full=True)` write them out. {_HOW_TO_CHECK}"
)
_TOO_LONG_IN_FULL = f"Parts of this text are too long to write out even in full. {_HOW_TO_CHECK}"


def _lines(block: Block) -> int:
    """Estimate the lines that a block takes, in plain text or typeset."""
    tick()
    if isinstance(block, Paragraph):
        return 2 + len(line(block.tag + block.text)) // (WIDTH - 12)
    if isinstance(block, Tabular):
        widths = [[len(line(cell)) for cell in row] for row in block.rows]
        padded = sum(min(WIDTH // 2, max(column)) for column in zip(*widths))
        return 3 + sum(1 + max(padded, sum(row)) // (WIDTH + 10) for row in widths)
    if isinstance(block, Figure):
        return _LINES_OF_A_DRAWING if len(block.digraphs) == 1 else _LINES_OF_ONE_AMONG_OTHERS * len(block.digraphs)
    return _lines(Paragraph(block.summary)) if block.summary else 0


def _written(detail: Detail, room: int) -> list[Block]:
    need_room(detail.lines, room)
    blocks = []
    for block in detail.blocks:
        blocks.append(block)
        room -= _lines(block)
        need_room(0, room)
    return blocks


def _fit(parts: Iterable[Block], room: int) -> tuple[list[Block], bool]:
    """Put in each detail for which there is room, and the mere aids last. Tell whether that leaves nothing out."""
    blocks, is_whole = list(parts), True
    room -= sum(map(_lines, blocks))
    while details := [(i, block) for i, block in enumerate(blocks) if isinstance(block, Detail)]:
        i, detail = min(details, key=lambda pair: not pair[1].summary)
        room += _lines(detail)
        try:
            written = _written(detail, room)
        except TooLong:
            written = [Paragraph(detail.summary)] if detail.summary else []
            is_whole &= not detail.summary
        blocks[i : i + 1] = written
        room -= sum(map(_lines, written))
    return blocks, is_whole


def _with_symbols(block: Block, symbols: dict[str, str]) -> Block:
    """Replace the capital letters in the formulas of a block."""
    letters = str.maketrans(symbols)

    def reword(text: str) -> str:
        return render(text, str, lambda formula: f"${formula.translate(letters)}$", "`{}`".format)

    if isinstance(block, Tabular):
        return Tabular([*map(reword, block.header)], [[*map(reword, row)] for row in block.rows])
    if isinstance(block, Figure):
        return Figure([drawn._replace(caption=reword(drawn.caption)) for drawn in block.digraphs])
    assert isinstance(block, Paragraph)
    return Paragraph(*map(reword, block))


def document(writer: Writer) -> Document:
    """Return the whole text of a proof, with no `Detail` left in it."""
    setting, is_defined = _fit(writer.setting(), writer.room // 2)
    proof, is_whole = _fit(writer.text(), writer.room - sum(map(_lines, setting)))
    if not (is_defined and is_whole):
        proof.append(Paragraph(_TOO_LONG_IN_FULL if writer.room == IN_FULL else _HOW_TO_GET_IT))
    setting.append(Paragraph(f"$M$ is {writer.claim()}.", "Claim."))
    parts = [setting, proof, list(writer.remarks())]
    if symbols := writer.names.symbols:
        parts = [[_with_symbols(block, symbols) for block in part] for part in parts]
    return Document(parts[0], parts[1], parts[2], is_whole and writer.is_complete())
