"""
Proofs written out for a reader.

Each kind of proof has one `Writer`, which gives its text, its summary and its picture; ``obstructions.py`` ends with
the list of them. The text is cut to length as a `Document`. Plain text, HTML and LaTeX are three renderings of that
document, so they cannot disagree.
"""
