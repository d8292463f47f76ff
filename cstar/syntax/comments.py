"""C's comments, as pieces for regular expressions. They need no flag, and hold no group."""

LINE_COMMENT = r"//[^\r\n]*+"
BLOCK_COMMENT = r"/\*(?>[\s\S]*?\*/)"  # atomic, so that it never goes on past its first `*/`
OPEN_COMMENT = r"/\*[\s\S]*"  # one that is never closed takes the rest of the text
COMMENT = rf"(?:{LINE_COMMENT}|{BLOCK_COMMENT})"
