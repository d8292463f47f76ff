"""From the C tree: what the dialect lacks, how to write it there, and a stand-in to analyze."""
