"""What `cstar check` does: to one file, to many, and to mend them."""
