"""What a diagnostic must keep from one language to the other."""


def without_wording(diagnostic):
    kind = diagnostic.code, diagnostic.severity, diagnostic.category
    notes = [note.span for note in diagnostic.notes]
    fixes = [(fix.edits, fix.certain, fix.unsafe) for fix in diagnostic.fixes]
    return kind, diagnostic.span, notes, fixes
