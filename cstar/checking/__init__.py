"""The work of `cstar check`: checking one file or many, fixing them, and saving the fixes."""
