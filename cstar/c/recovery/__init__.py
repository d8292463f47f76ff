"""The search for the repair that undoes a slip, and its message."""
