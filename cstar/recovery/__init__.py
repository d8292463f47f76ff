"""What happens once the parser has refused a text. None of it is loaded for a valid one."""
