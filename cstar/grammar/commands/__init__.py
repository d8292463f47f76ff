"""One module for each `cstar grammar` command: its function, and the answer that it gives."""
