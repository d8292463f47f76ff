"""The language server. Only `cstar server` loads it, and it needs the extra `[editor]`."""
