"""From a file in any usual notation to a grammar."""
