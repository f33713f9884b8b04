"""TOPCOM's chirotopes: ``n,r:``, then the signs in lex order on as many lines as they take, then any symmetries."""

import re
from math import comb

from sage_gammoid._files.brackets import gather
from sage_gammoid._files.headers import Context, Found, Lines, body, trimmed

HEADER = re.compile(r"(\d{1,4})\s*,\s*(\d{1,4})\s*:(?=[-+0\s]*$)")


def read(lines: Lines, context: Context) -> Found:
    shape: dict = {}
    for line in body(lines, context, lambda text: HEADER.match(text) or re.match(r"[\[{]|[-+0\s]+$", text)):
        if header := HEADER.match(line.text):
            shape = {"size": int(header[1]), "rank": int(header[2])}
        if line.text.startswith(("[", "{")) and shape:  # Symmetries and triangulations do not change the matroid.
            gather(line.number, line.text, lines)
        elif signs := "".join(HEADER.sub("", line.text).split()):
            length = min(comb(shape.get("size", 0), shape.get("rank", 0)), 1 << 21)  # Any more are past the limit.
            while len(signs) < length and (more := next(lines, None)):
                if not re.fullmatch(r"[-+0]+", piece := "".join(trimmed(more[1]).split())):
                    lines.returned.append(more)
                    break
                signs += piece
            stated = shape and shape | {"order": line.context.said.get("order", "lex")}
            yield line._replace(context=line.context.stating(line.number, stated)), {"chirotope": signs}
