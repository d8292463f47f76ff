"""From a file in any usual notation to its productions. The work starts in `reader.py`."""
