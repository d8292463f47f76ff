"""From C to the dialect: passes from tree to tree, one printer, and the edits that they give."""
