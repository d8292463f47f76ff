"""What cstar has to say about a file: the records, their codes, and how they are shown."""
