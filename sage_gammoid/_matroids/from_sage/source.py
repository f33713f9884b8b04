"""Import `Transcript` from ``_base.transcription.classes`` instead."""

from sage_gammoid._base.transcription.classes import Transcript


class Source(Transcript):
    def parts(self) -> list | None:
        return getattr(self.stored, "parts", None)
