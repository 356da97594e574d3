"""The kinds of file that measured channels come in."""
