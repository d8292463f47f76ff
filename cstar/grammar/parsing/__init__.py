"""The methods of parsing a sentence, and the trees that they give."""
