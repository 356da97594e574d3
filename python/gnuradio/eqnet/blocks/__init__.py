"""A file for each block: ports, tags and messages, and no mathematics."""
