"""How numerical loops are compiled, vectorised and shared among threads."""
